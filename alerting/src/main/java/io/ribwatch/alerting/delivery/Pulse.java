package io.ribwatch.alerting.delivery;

import io.ribwatch.alertfile.Heartbeat;
import io.ribwatch.events.Micros;
import java.net.URI;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Sends the heartbeat. It has no timer of its own: only a round of the rules that has been completed and stored makes it beat. */
public final class Pulse {
    private final Heartbeat heartbeat;
    private final Function<URI, CompletableFuture<Outcome>> post;
    private @Nullable CompletableFuture<Outcome> underWay;
    private @Nullable String error;
    private long sentAt;

    /** @param post always completes normally */
    public Pulse(Heartbeat heartbeat, Function<URI, CompletableFuture<Outcome>> post) {
        this.heartbeat = heartbeat;
        this.post = post;
    }

    /** One that has failed is not sent again, since a late one would say nothing of the present. */
    public void afterRound(long now) {
        if (underWay != null && underWay.isDone()) {
            error = underWay.join().error();
            underWay = null;
        }
        if (underWay == null && Math.abs(now - sentAt) >= Micros.of(heartbeat.interval())) {
            sentAt = now;
            underWay = post.apply(heartbeat.url());
        }
    }

    public Optional<String> problem() {
        return Optional.ofNullable(error).map(cause -> "The heartbeat fails: " + cause + ".");
    }
}
