package io.ribwatch.api.history;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.ribwatch.api.http.LazyList;
import io.ribwatch.api.verdicts.Verdicts;
import io.ribwatch.network.Network;
import io.ribwatch.ribpostgres.read.RouteChange;
import io.ribwatch.ribpostgres.read.Snapshot;
import io.ribwatch.ribpostgres.read.TopicChanges;
import io.smallrye.mutiny.Uni;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** One change to one route. */
public record Change(
        Instant time,
        @JsonUnwrapped Difference difference,

        @Schema(description = "Why Ribwatch withdrew a route that the router did not.") @Nullable
        String cause) {
    /** Gives a page's changes their JSON form. The RPKI of its own time judges each. */
    static Uni<Function<RouteChange, Change>> describe(Snapshot snapshot, Network network, List<RouteChange> page) {
        return Verdicts.read(
                        snapshot,
                        network,
                        page.stream()
                                .flatMap(found -> Difference.subjects(found.difference(), found.time(), found.time())))
                .map(verdicts -> found -> new Change(
                        found.time(),
                        Difference.of(found.difference(), verdicts, network, found.time(), found.time()),
                        found.cause()));
    }

    /** Of changes from the topic: one for each, in the same order.  */
    public static Uni<List<Change>> ofEvents(
            Snapshot snapshot, Network network, List<io.ribwatch.events.v1.Change> changes) {
        return TopicChanges.describe(snapshot, changes, network.confederation())
                .chain(found -> describe(snapshot, network, found).map(describe -> new LazyList<>(found, describe)));
    }
}
