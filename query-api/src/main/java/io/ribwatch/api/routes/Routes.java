package io.ribwatch.api.routes;

import static java.util.Objects.requireNonNullElse;

import io.ribwatch.api.database.Retention;
import io.ribwatch.api.enrichment.Enrichments;
import io.ribwatch.api.http.LazyList;
import io.ribwatch.api.http.Page;
import io.ribwatch.api.http.Param;
import io.ribwatch.api.http.Query;
import io.ribwatch.api.known.Networks;
import io.ribwatch.api.verdicts.Subject;
import io.ribwatch.api.verdicts.Verdicts;
import io.ribwatch.network.Network;
import io.ribwatch.rib.RouteId;
import io.ribwatch.rib.query.RouteQuery;
import io.ribwatch.ribpostgres.read.Effort;
import io.ribwatch.ribpostgres.read.Findings;
import io.ribwatch.ribpostgres.read.RouteSearch;
import io.ribwatch.ribpostgres.read.RouteSearch.Found;
import io.ribwatch.ribpostgres.read.Snapshot;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Finds routes, with what the RPKI and outside data say of them. */
@Singleton
public record Routes(Networks networks) {

    private record Described(RouteId id, Supplier<Route> route) {}

    /** The first routes of a query, as a {@link LazyList}. */
    public Uni<List<Route>> first(RouteQuery wanted, int rows) {
        return find(wanted, null, null, rows, Effort.UNLIMITED)
                .map(found -> new LazyList<>(found.items(), one -> one.route().get()));
    }

    /** @param linkStateType as in {@link RouteSearch} */
    Uni<Page<Route>> page(Query query, RouteQuery wanted, @Nullable String linkStateType) {
        return find(wanted, linkStateType, RouteCursor.after(query), query.rows(), networks.effort())
                .map(found -> query.page(found, one -> one.route().get(), Described::id, RouteCursor::of));
    }

    private Uni<Findings<Described, RouteId>> find(
            RouteQuery asked, @Nullable String linkStateType, @Nullable RouteId after, int rows, Effort effort) {
        return networks.query((snapshot, network) ->
                find(snapshot, network, Networks.resolve(asked, network), linkStateType, after, rows, effort));
    }

    private static Uni<Findings<Described, RouteId>> find(
            Snapshot snapshot,
            Network network,
            RouteQuery wanted,
            @Nullable String linkStateType,
            @Nullable RouteId after,
            int rows,
            Effort effort) {
        Instant at = wanted.at();
        Function<Found, Optional<Subject>> subject = found -> Subject.of(
                found.table(), found.route().id(), found.route().version(), requireNonNullElse(at, Verdicts.PRESENT));
        // Past route objects and locations are not known, so past routes get names alone.
        Function<Found, Enrichments.Claim> claim = found -> new Enrichments.Claim(
                at == null && found.table().family().isUnicast()
                        ? found.route().id().prefix()
                        : null,
                found.route().version().originAsn());
        return Retention.HISTORY
                .require(snapshot, Param.AT, at, at, wanted.tables())
                .chain(() -> RouteSearch.find(snapshot, wanted, linkStateType, after, rows, effort))
                .chain(found -> Verdicts.read(
                                snapshot,
                                network,
                                found.items().stream().map(subject).flatMap(Optional::stream))
                        .chain(verdicts -> Enrichments.read(
                                        snapshot, found.items().stream().map(claim))
                                .map(outside -> found.map(one -> new Described(
                                        one.route().id(),
                                        () -> Route.of(
                                                one,
                                                verdicts.on(subject.apply(one)),
                                                outside.on(claim.apply(one)),
                                                network))))));
    }
}
