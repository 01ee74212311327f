package io.ribwatch.collector.server;

import io.quarkus.runtime.StartupEvent;
import io.ribwatch.events.Topics;
import io.ribwatch.events.v1.BmpConnection;
import io.ribwatch.events.v1.RedumpCommand;
import io.ribwatch.service.Subscriptions;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;

/** Closes the connections whose routers the writer needs a fresh dump from. */
@Singleton
record Redumps(Connections connections) {

    /** Every collector reads every command. One about a connection that it does not hold is ignored. */
    void start(@Observes StartupEvent event, Subscriptions subscriptions) {
        subscriptions.add(Topics.COMMANDS, record -> obey(RedumpCommand.parseFrom(record.value())));
    }

    private void obey(RedumpCommand command) {
        for (RouterConnection connection : connections.all()) {
            RouterConnection.Status status = connection.status();
            if (status != null && concerns(command, status.connection())) {
                connection.closeSoon("closed to make the router dump again: " + command.getReason());
            }
        }
    }

    private static boolean concerns(RedumpCommand command, BmpConnection connection) {
        return command.hasConnectionId()
                ? command.getConnectionId() == connection.getId()
                : connection.getStartedMicros() < command.getTimeMicros();
    }
}
