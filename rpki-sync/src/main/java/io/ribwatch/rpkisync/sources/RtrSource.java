package io.ribwatch.rpkisync.sources;

import java.io.EOFException;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.jboss.logging.Logger;

/** A client of an RTR cache: RFC 6810, RFC 8210, and version 2 with ASPA. */
final class RtrSource implements Source {
    private static final Logger LOG = Logger.getLogger(RtrSource.class);
    private static final int PORT = 323;
    private static final int TLS_PORT = 324;

    private final String host;
    private final int port;
    private final boolean secure;
    private final Network network;
    private final InstantSource clock;
    private final RtrVersions versions = new RtrVersions();
    private RtrTimers timers = RtrTimers.DEFAULT;
    private int loggedVersion = -1;

    RtrSource(URI uri, Network network, InstantSource clock) {
        this.network = network;
        this.clock = clock;
        secure = uri.getScheme().equalsIgnoreCase("rtrs");
        host = uri.getHost();
        port = uri.getPort() >= 0 ? uri.getPort() : secure ? TLS_PORT : PORT;
    }

    @Override
    public String name() {
        return (secure ? "rtrs://" : "rtr://") + host + ":" + port;
    }

    @Override
    public Duration retry() {
        return Duration.ofSeconds(timers.retry());
    }

    @Override
    public void follow(Consumer<Delivery> deliveries) throws IOException {
        versions.begin();
        while (true) {
            try (Socket socket = network.connect(host, port, secure)) {
                RtrSession session = new RtrSession(socket, versions.asking(), network);
                try {
                    followUntilRenegotiation(session, deliveries);
                } catch (RtrFault fault) {
                    session.report(fault);
                    throw fault;
                }
            } catch (RtrSession.VersionRefused e) {
                if (!versions.stepDown()) {
                    throw e;
                }
            } catch (RtrSession.HungUp e) {
                if (!versions.stepDownAfterHangUp()) {
                    throw e;
                }
            } catch (EOFException e) {
                throw new IOException("it closed the connection", e);
            }
        }
    }

    private void followUntilRenegotiation(RtrSession session, Consumer<Delivery> deliveries) throws IOException {
        session.query();
        if (!versions.settleFor(session.version(), clock.instant())) {
            return;
        }
        logVersion(session.version());
        while (true) {
            RtrSession.Answer answer = session.readAnswer();
            timers = answer.timers();
            Instant now = clock.instant();
            Instant wakeAt = Collections.min(List.of(now.plusSeconds(timers.refresh()), versions.recheckAt()));
            deliveries.accept(new Delivery(answer.held().payload(), now, now.plusSeconds(timers.expire())));
            session.awaitNotify(Duration.between(now, wakeAt));
            if (!clock.instant().isBefore(versions.recheckAt())) {
                versions.begin();
                return;
            }
            session.query();
        }
    }

    private void logVersion(int version) {
        if (version != loggedVersion) {
            LOG.infof(
                    "RPKI source %s speaks RTR version %d%s",
                    name(), version, version < RtrVersions.HIGHEST ? ", which has no ASPAs" : "");
            loggedVersion = version;
        }
    }
}
