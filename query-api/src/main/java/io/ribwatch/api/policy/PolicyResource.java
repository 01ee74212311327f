package io.ribwatch.api.policy;

import static java.util.Objects.requireNonNullElse;

import io.ribwatch.api.history.Difference;
import io.ribwatch.api.http.Page;
import io.ribwatch.api.http.Param;
import io.ribwatch.api.http.ProblemException;
import io.ribwatch.api.http.Query;
import io.ribwatch.api.http.Values;
import io.ribwatch.api.known.Networks;
import io.ribwatch.api.routes.Filters;
import io.ribwatch.api.routes.RouteCursor;
import io.ribwatch.api.verdicts.Verdicts;
import io.ribwatch.rib.PeerId;
import io.ribwatch.rib.RouteId;
import io.ribwatch.rib.query.RouteQuery;
import io.ribwatch.ribpostgres.read.PolicySearch;
import io.ribwatch.ribpostgres.read.RouteDifference;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Context;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path("/api/v1/peers/{id}/policy")
@Tag(name = "Routes")
public final class PolicyResource {
    private final Networks networks;

    PolicyResource(Networks networks) {
        this.networks = networks;
    }

    @GET
    @Operation(
            summary = "What a peer's policy dropped, changed or added",
            description =
                    "Compares the views before and after policy. It is a 409 unless both are monitored and synced.")
    public Uni<Page<PolicyEffect>> listPolicyEffects(@PathParam("id") String id, @Context Query query) {
        Sides sides = Sides.of(requireNonNullElse(query.choice(Param.DIRECTION, "in", "out"), "in"));
        RouteQuery asked = Filters.routes(query);
        if (asked.prefixes().isLongest()) {
            throw ProblemException.badParameter(
                    Param.MATCH, "each view has its own longest match; for an address use 'covering'");
        }
        RouteId after = RouteCursor.after(query);
        PeerId peer = new PeerId(Values.id("peer", id));
        RouteQuery wanted = asked.withTables(asked.tables().withPeer(peer).withView(sides.pre()));
        String change = query.choice(Param.CHANGE, "dropped", "changed", "added");
        return networks.query((snapshot, network) -> sides.require(
                        snapshot, id, peer, wanted.tables().family())
                .chain(() -> PolicySearch.find(
                        snapshot,
                        Networks.resolve(wanted, network),
                        sides.post(),
                        change,
                        after,
                        query.rows(),
                        networks.effort()))
                .chain(found -> Difference.describe(
                                snapshot, network, found.items(), Verdicts.PRESENT, Verdicts.PRESENT)
                        .map(describe -> query.page(
                                found, describe.andThen(PolicyEffect::of), RouteDifference::id, RouteCursor::of))));
    }
}
