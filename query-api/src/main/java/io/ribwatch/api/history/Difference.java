package io.ribwatch.api.history;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.ribwatch.api.routes.Attributes;
import io.ribwatch.api.routes.RouteName;
import io.ribwatch.api.tables.TableName;
import io.ribwatch.api.verdicts.Subject;
import io.ribwatch.api.verdicts.Verdicts;
import io.ribwatch.network.Network;
import io.ribwatch.ribpostgres.read.RouteDifference;
import io.ribwatch.ribpostgres.read.RouteVersion;
import io.ribwatch.ribpostgres.read.Snapshot;
import io.smallrye.mutiny.Uni;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Two versions of one route. A version is null if the route was not in its table. */
public record Difference(
        @Schema(enumeration = {"announce", "update", "withdraw"})
        String change,

        @JsonUnwrapped TableName table,
        @JsonUnwrapped RouteName name,
        @Nullable Attributes before,
        @Nullable Attributes after) {
    /** Gives a page's differences their JSON form. The RPKI of {@code from} judges what was, and that of {@code to} what became. */
    public static Uni<Function<RouteDifference, Difference>> describe(
            Snapshot snapshot, Network network, List<RouteDifference> page, Instant from, Instant to) {
        return Verdicts.read(snapshot, network, page.stream().flatMap(found -> subjects(found, from, to)))
                .map(verdicts -> found -> of(found, verdicts, network, from, to));
    }

    static Stream<Subject> subjects(RouteDifference found, Instant from, Instant to) {
        return Stream.concat(
                Subject.of(found.table(), found.id(), found.before(), from).stream(),
                Subject.of(found.table(), found.id(), found.after(), to).stream());
    }

    static Difference of(RouteDifference found, Verdicts verdicts, Network network, Instant from, Instant to) {
        return new Difference(
                found.before() == null ? "announce" : found.after() == null ? "withdraw" : "update",
                TableName.of(found.table(), network),
                RouteName.of(found.id()),
                version(found, found.before(), verdicts, network, from),
                version(found, found.after(), verdicts, network, to));
    }

    private static @Nullable Attributes version(
            RouteDifference found, @Nullable RouteVersion version, Verdicts verdicts, Network network, Instant moment) {
        return version == null
                ? null
                : Attributes.of(version, verdicts.on(Subject.of(found.table(), found.id(), version, moment)), network);
    }
}
