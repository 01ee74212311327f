package io.ribwatch.api.history;

import io.ribwatch.api.database.Retention;
import io.ribwatch.api.http.Cursor;
import io.ribwatch.api.http.Page;
import io.ribwatch.api.http.Param;
import io.ribwatch.api.http.Query;
import io.ribwatch.api.http.Times;
import io.ribwatch.api.http.Window;
import io.ribwatch.api.known.Networks;
import io.ribwatch.api.routes.Filters;
import io.ribwatch.api.routes.RouteCursor;
import io.ribwatch.rib.RouteId;
import io.ribwatch.rib.query.RouteQuery;
import io.ribwatch.ribpostgres.read.DiffSearch;
import io.ribwatch.ribpostgres.read.HistorySearch;
import io.ribwatch.ribpostgres.read.HistorySearch.Place;
import io.ribwatch.ribpostgres.read.RouteDifference;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path("/api/v1")
@Tag(name = "History")
public final class HistoryResource {
    private final Networks networks;

    HistoryResource(Networks networks) {
        this.networks = networks;
    }

    @GET
    @Path("history")
    @Operation(
            summary = "Changes to routes",
            description =
                    "Newest first. A table's first dump is not listed. A filter on attributes matches `before` or `after`.")
    public Uni<Page<Change>> listHistory(@Context Query query) {
        RouteQuery asked = Filters.routes(query);
        Window window = Window.of(query);
        Place after = query.cursor(cursor -> new Place(RouteCursor.read(cursor), cursor.time(3)))
                .orElse(null);
        // The cursor keeps the period's end, so that a new change cannot move the longest match.
        Instant to = query.cursor(cursor -> cursor.time(4)).orElse(window.last());
        Function<Place, Cursor> position = last -> {
            Instant seen = Collections.max(List.of(Times.now(), last.time()));
            return RouteCursor.of(last.route(), last.time(), after != null ? to : Collections.min(List.of(seen, to)));
        };
        return networks.query((snapshot, network) -> {
            RouteQuery wanted = Networks.resolve(asked, network);
            return Retention.HISTORY
                    .require(snapshot, window, wanted.tables())
                    .chain(() -> HistorySearch.find(
                            snapshot, wanted, window.first(), to, after, query.rows(), networks.effort()))
                    .chain(found -> Change.describe(snapshot, network, found.items())
                            .map(describe -> query.page(
                                    found,
                                    describe,
                                    last -> new Place(last.difference().id(), last.time()),
                                    position)));
        });
    }

    @GET
    @Path("routes/diff")
    @Operation(
            summary = "Routes that differ between two moments",
            description =
                    "Compares the RIB at `from` with the RIB at `to`, which is now by default. Peer Downs and first dumps count.")
    public Uni<Page<Difference>> diffRoutes(@Context Query query) {
        RouteQuery asked = Filters.routes(query);
        Instant now = Times.now();
        Instant from = query.required(Param.FROM, text -> Times.parsePast(text, now));
        // The cursor carries the first page's "now", so that all pages compare the same two moments.
        Instant to = query.cursor(cursor -> cursor.time(3))
                .or(() -> query.optional(Param.TO, text -> Times.parsePast(text, now)))
                .orElse(now);
        Window window = new Window(from, to);
        RouteId after = RouteCursor.after(query);
        return networks.query((snapshot, network) -> {
            RouteQuery wanted = Networks.resolve(asked, network);
            return Retention.HISTORY
                    .require(snapshot, window, wanted.tables())
                    .chain(() -> DiffSearch.find(snapshot, wanted, from, to, after, query.rows(), networks.effort()))
                    .chain(found -> Difference.describe(snapshot, network, found.items(), from, to)
                            .map(describe -> query.page(
                                    found, describe, RouteDifference::id, last -> RouteCursor.of(last, to))));
        });
    }
}
