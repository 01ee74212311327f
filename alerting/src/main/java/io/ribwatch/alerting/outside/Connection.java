package io.ribwatch.alerting.outside;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ribwatch.wire.bytes.Digest;
import io.ribwatch.wire.update.Update;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import org.jboss.logging.Logger;

/** An open connection to RIS Live: it keeps the subscriptions equal to the scope, and passes on what is within it. */
final class Connection {
    private static final Logger LOG = Logger.getLogger(Connection.class);
    private static final int REMEMBERED_MESSAGES = 10_000;
    private static final int MAX_TEXT = 300;

    final OutsideRouter router;

    private final RisSocket socket;
    private final Scope scope;
    private final Meters meters;

    /** Subscriptions overlap, and a late copy of an announcement must not undo its withdrawal. */
    private final Set<ByteBuffer> recent = new LinkedHashSet<>();

    private Set<Subscription> subscribed = new HashSet<>();
    private long subscribedVersion = -1;
    private long unconfirmed;
    private String lastError = "";
    private boolean loggedMalformed;

    Connection(RisSocket socket, OutsideRouter router, Scope scope, Meters meters) {
        this.socket = socket;
        this.router = router;
        this.scope = scope;
        this.meters = meters;
    }

    /** New subscriptions start before old ones end, so that a prefix is never between two. */
    void subscribe() {
        if (subscribedVersion == scope.version()) {
            return;
        }
        subscribedVersion = scope.version();
        Set<Subscription> wanted = scope.subscriptions();
        for (Subscription subscription : wanted) {
            if (!subscribed.remove(subscription)) {
                socket.send(subscription.start());
                unconfirmed++;
            }
        }
        subscribed.forEach(subscription -> socket.send(subscription.end()));
        subscribed = wanted;
        meters.subscriptions.set(wanted.size());
    }

    /** Tells whether the message is a sign that the service works. */
    boolean take(String text, long now) {
        RisMessage message = RisMessage.parse(text);
        if (message instanceof RisMessage.Routes routes) {
            (!isRepeat(text) && pass(routes, now) ? meters.used : meters.ignored).increment();
        } else if (message instanceof RisMessage.PeerDown down) {
            // Most of the collectors' sessions have no route here.
            boolean known = scope.knows(down.peer());
            if (known) {
                router.down(down, now);
            }
            (known ? meters.used : meters.ignored).increment();
        } else if (message instanceof RisMessage.Subscribed) {
            unconfirmed--;
        } else if (message instanceof RisMessage.Refusal refusal) {
            if (lastError.isEmpty()) {
                LOG.warnf("RIS Live reports an error: %s", oneLine(refusal.text()));
            }
            lastError = refusal.text().isBlank() ? "no cause is given" : oneLine(refusal.text());
            return false;
        } else if (message instanceof RisMessage.Malformed malformed) {
            skip(malformed, now);
            return false;
        }
        return true;
    }

    private boolean isRepeat(String text) {
        boolean repeat = !recent.add(ByteBuffer.wrap(Digest.of(text.getBytes(UTF_8))));
        if (recent.size() > REMEMBERED_MESSAGES) {
            recent.remove(recent.iterator().next());
        }
        return repeat;
    }

    /** An UPDATE comes whole if any of its prefixes matches. */
    private boolean pass(RisMessage.Routes routes, long now) {
        Long origin = routes.update().origin();
        routes.update().announced().keySet().forEach(prefix -> scope.noteOrigin(prefix, origin, now));
        Update update = routes.update().about(scope::follows);
        if ((update.announcements().isEmpty() && update.withdrawals().isEmpty()) || !scope.admit(routes.peer())) {
            return false;
        }
        router.update(routes, update, now);
        return true;
    }

    private void skip(RisMessage.Malformed message, long now) {
        meters.malformed.increment();
        if (message.peer() != null && scope.knows(message.peer())) {
            router.missed(message.peer(), now);
        }
        if (!loggedMalformed) {
            loggedMalformed = true;
            LOG.warnf(
                    "A message of RIS Live is skipped, and further ones are only counted: %s",
                    oneLine(message.cause()));
        }
    }

    /** The service's last error, which is often why it closes a connection. Empty if there was none. */
    String lastError() {
        return lastError;
    }

    Optional<String> problem() {
        return unconfirmed > 0 && !lastError.isEmpty()
                ? Optional.of("RIS Live has not accepted " + unconfirmed + " of the subscriptions: " + lastError + ".")
                : Optional.empty();
    }

    /** Outside text, fit for a log and a sentence. */
    static String oneLine(String text) {
        return text.substring(0, Math.min(text.length(), MAX_TEXT)).replaceAll("\\p{Cntrl}", " ");
    }
}
