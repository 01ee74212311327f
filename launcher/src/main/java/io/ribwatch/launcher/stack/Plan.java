package io.ribwatch.launcher.stack;

import io.ribwatch.command.database.DatabaseUrl;
import io.ribwatch.command.folder.DataFolder;
import io.ribwatch.command.kafka.Brokers;
import io.ribwatch.command.net.Endpoint;
import io.ribwatch.command.net.Ports;
import io.ribwatch.launcher.kafka.EmbeddedKafka;
import io.ribwatch.launcher.migrate.Passwords;
import io.ribwatch.launcher.postgres.EmbeddedPostgres;
import io.ribwatch.launcher.process.Jvm;
import io.ribwatch.launcher.process.Leftovers;
import io.ribwatch.launcher.process.Program;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Decides what a stack runs and where, and checks what can be checked before anything starts. */
public final class Plan {
    private final DataFolder folder;
    private final Installation installation;
    private final Ports ports = new Ports();
    private final List<Program> servers = new ArrayList<>();

    public Plan(DataFolder folder, Installation installation) {
        this.folder = folder;
        this.installation = installation;
    }

    public Ports ports() {
        return ports;
    }

    /** The services of an {@code up} that was just killed still hold the ports that this one wants. */
    public void endLeftovers() throws IOException, InterruptedException {
        List<Jvm> services = Arrays.stream(Service.values())
                .map(service -> new Jvm(folder, service.module()))
                .toList();
        Leftovers.end("service", process -> services.stream().anyMatch(service -> service.is(process)));
        folder.withdrawAll();
    }

    public Brokers kafka(@Nullable Brokers existing) {
        if (existing == null) {
            Endpoint broker = ports.freeOnLoopback();
            servers.add(new EmbeddedKafka(folder, installation.cliJar().toString(), broker, ports.freeOnLoopback()));
            return new Brokers(List.of(broker), true);
        }
        return existing.checked();
    }

    /** @param passwords the folder of the roles' passwords on an existing server */
    public StackDatabase database(@Nullable DatabaseUrl existing, @Nullable Path passwords, Consumer<String> progress)
            throws IOException {
        if (existing == null) {
            EmbeddedPostgres postgres = new EmbeddedPostgres(folder, ports.freeOnLoopback());
            servers.add(postgres);
            return StackDatabase.withRoles(
                    postgres.url(), Passwords.read(postgres.passwords()), folder.path(), progress);
        }
        StackDatabase.check(existing);
        return passwords == null
                ? StackDatabase.withOneLogin(existing)
                : StackDatabase.withRoles(existing, Passwords.read(passwords), null, progress);
    }

    /** Publishes the addresses, and returns the programs in the order in which they stop. */
    public List<Program> programs(Wiring wiring) throws IOException {
        List<Program> programs = new ArrayList<>();
        for (Service service : Service.values()) {
            ServiceProgram program =
                    ServiceProgram.of(service, installation.jar(service), folder, wiring, service.http(wiring, ports));
            folder.publish(service.urlFile(), program.url().toString());
            programs.add(program);
        }
        programs.addAll(servers);
        wiring.publish(folder);
        return programs;
    }
}
