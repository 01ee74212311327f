package io.ribwatch.collector.server;

import io.quarkus.runtime.StartupEvent;
import io.ribwatch.collector.CollectorSettings;
import io.ribwatch.collector.SettingsCheck;
import io.ribwatch.service.Cluster;
import io.ribwatch.settings.Backoff;
import io.ribwatch.wire.net.IpAddress;
import io.vertx.core.AbstractVerticle;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.net.NetClient;
import io.vertx.core.net.NetClientOptions;
import io.vertx.core.net.NetSocket;
import io.vertx.core.net.SocketAddress;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jboss.logging.Logger;

/** Keeps a connection to each router whose BMP waits for the collector, from the moment that Kafka has the topics. */
@Singleton
record PassiveRouters(Admission admission) {
    private static final Logger LOG = Logger.getLogger(PassiveRouters.class);
    private static final Pattern FORM = Pattern.compile("(?:\\[(.+)]|([^:]+)):(\\d{1,5})");
    private static final int CONNECT_MILLIS = 10_000;

    void start(@Observes StartupEvent event, Vertx vertx, CollectorSettings settings, Cluster cluster) {
        Set<SocketAddress> routers = parse(settings.connectTo().orElse(List.of()));
        if (!routers.isEmpty() && admission.tls.isPresent()) {
            throw SettingsCheck.bad(
                    "connect-to",
                    "these connections have no TLS, which tls-certificate demands of all; use a second collector");
        }
        Future.fromCompletionStage(cluster.firstContact())
                .onSuccess(ignored -> routers.forEach(router -> vertx.deployVerticle(new Dialer(router, admission))));
    }

    static Set<SocketAddress> parse(List<String> entries) {
        Set<SocketAddress> routers = new LinkedHashSet<>();
        for (String entry : entries) {
            Matcher form = FORM.matcher(entry.strip());
            Optional<IpAddress> address =
                    form.matches() ? IpAddress.tryParse(form.group(form.group(1) == null ? 2 : 1)) : Optional.empty();
            int port = address.isPresent() ? Integer.parseInt(form.group(3)) : 0;
            if (address.isEmpty() || address.get().isZero() || port < 1 || port > 0xffff) {
                throw SettingsCheck.bad(
                        "connect-to",
                        "'" + entry + "' is not ADDRESS:PORT, such as 192.0.2.1:5000 or [2001:db8::1]:5000");
            }
            if (!routers.add(SocketAddress.inetSocketAddress(port, address.get().toString()))) {
                throw SettingsCheck.bad("connect-to", entry + " is listed twice");
            }
        }
        return routers;
    }

    /** One router's attempts, one at a time and on one event loop. */
    private static final class Dialer extends AbstractVerticle {
        private final SocketAddress router;
        private final Admission admission;
        private final Backoff backoff = new Backoff();
        private String lastFailure = "";

        Dialer(SocketAddress router, Admission admission) {
            this.router = router;
            this.admission = admission;
        }

        @Override
        public void start() {
            dial(vertx.createNetClient(new NetClientOptions().setConnectTimeout(CONNECT_MILLIS)));
        }

        private void dial(NetClient client) {
            if (!admission.connections.isStopping()) {
                client.connect(router)
                        .onSuccess(socket -> follow(socket, client))
                        .onFailure(failure -> failed(String.valueOf(failure.getMessage()), client));
            }
        }

        private void follow(NetSocket socket, NetClient client) {
            lastFailure = "";
            long started = System.nanoTime();
            socket.closeHandler(closed -> dialAgain(Duration.ofNanos(System.nanoTime() - started), client));
            new Arrival(socket, context, admission).startDialed();
        }

        /** A router that stays away for one cause is logged once. */
        private void failed(String cause, NetClient client) {
            admission.connections.metrics.connectFailures.increment();
            if (!cause.equals(lastFailure)) {
                LOG.warnf(
                        "Cannot connect to the BMP of %s port %d, and will keep trying: %s",
                        router.host(), router.port(), cause);
            }
            lastFailure = cause;
            dialAgain(Duration.ZERO, client);
        }

        private void dialAgain(Duration lasted, NetClient client) {
            if (!admission.connections.isStopping()) {
                vertx.setTimer(backoff.after(lasted).toMillis(), ignored -> dial(client));
            }
        }
    }
}
