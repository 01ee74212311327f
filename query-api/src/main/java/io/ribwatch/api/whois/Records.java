package io.ribwatch.api.whois;

import io.ribwatch.api.enrichment.Irr;
import io.ribwatch.api.enrichment.Location;
import io.ribwatch.api.global.AutonomousSystem;
import io.ribwatch.api.http.Times;
import io.ribwatch.api.routes.Attributes;
import io.ribwatch.api.routes.Route;
import io.ribwatch.api.tables.PeerName;
import io.ribwatch.api.tables.Standing;
import io.ribwatch.api.verdicts.Verdict;
import io.ribwatch.wire.bmp.View;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Routes and ASes as whois records. A field that OpenBMP's whois has too keeps its name there. */
final class Records {
    private Records() {}

    static void route(Reply reply, Route route) {
        PeerName peer = route.table().owner();
        Standing standing = peer.standing();
        boolean locRib = route.table().view().equals(View.LOC_RIB.toString());
        Attributes attributes = route.attributes();
        Verdict verdict = attributes.verdict();
        reply.field("BMPRouter", peer.router())
                .field("Peer", "AS" + peer.peerAsn() + " [" + (locRib ? "Loc-RIB" : peer.peer()) + "]")
                .field("PeerName", locRib ? null : standing.peerName())
                .field("PeerRole", standing.peerRole())
                .field("PeerRd", peer.peerDistinguisher().matches("[0:]*") ? null : peer.peerDistinguisher())
                .field("View", route.table().view())
                .field("Prefix", route.name().prefix());
        Location location = route.location();
        if (location != null) {
            reply.field("PrefixCity", location.city())
                    .field("PrefixStateProv", location.region())
                    .field("PrefixCountry", location.country());
        }
        reply.field("Stale", route.stale() ? "the router has not confirmed it since its BMP connection was lost" : null)
                .field("LastModifiedTs", Times.format(route.since()))
                .field("OriginAsn", attributes.originAsn() == null ? null : "AS" + attributes.originAsn())
                .field("AsnInfo", route.originName())
                .field("Irr", describe(route.irr()))
                .field("Rpki", annotated(verdict.rpki(), verdict.rpkiReason()))
                .field("Aspa", annotated(verdict.aspa(), verdict.aspaReason()))
                .field(
                        "BgpPathId",
                        route.name().pathId() == 0 ? null : route.name().pathId())
                .field("BgpMed", attributes.med())
                .field("BgpLocalPref", attributes.localPref())
                .field("BgpAsPath", attributes.asPathText())
                .field("BgpNextHop", attributes.nextHop())
                .field("BgpCommunities", attributes.communities())
                .field("BgpExtCommunities", attributes.extendedCommunities())
                .field("BgpLargeCommunities", attributes.largeCommunities())
                .field(
                        "BgpCommunityNames",
                        attributes.communityNames().entrySet().stream()
                                .map(named -> annotated(named.getKey(), named.getValue()))
                                .toList())
                .field("BgpClusterList", attributes.clusterList())
                .field(
                        "BgpAggregator",
                        attributes.aggregatorAsn() == null
                                ? null
                                : attributes.aggregatorAsn() + " " + attributes.aggregatorAddress())
                .field("BgpLabels", attributes.labels())
                .line("");
    }

    static void system(Reply reply, AutonomousSystem system, int most) {
        reply.field("Asn", "AS" + system.asn())
                .field("AsnInfo", system.name())
                .field("AsnOrganization", system.organization())
                .field("AsnLocation", system.country())
                .field("Prefixes", system.prefixCount());
        neighbors(reply, "Upstream", system.upstreams(), most);
        neighbors(reply, "Downstream", system.downstreams(), most);
        system.prefixes().stream().limit(most).forEach(prefix -> reply.field("Prefix", prefix));
        if (system.prefixCount() > most) {
            reply.remark("INCOMPLETE: only the first " + most + " prefixes are listed.");
        }
        if (system.sampled()) {
            reply.remark("INCOMPLETE: the neighbours come from a sample of the routes.");
        }
    }

    private static void neighbors(Reply reply, String kind, List<AutonomousSystem.Adjacency> neighbors, int most) {
        neighbors.stream()
                .limit(most)
                .forEach(neighbor -> reply.field(kind, annotated("AS" + neighbor.asn(), neighbor.name())));
        if (neighbors.size() > most) {
            reply.remark("INCOMPLETE: " + kind + " lists " + most + " of " + neighbors.size() + ".");
        }
    }

    private static @Nullable String describe(@Nullable Irr irr) {
        if (irr == null) {
            return null;
        }
        String origins = irr.origins().stream().map(asn -> "AS" + asn).collect(Collectors.joining(", "));
        return annotated(
                irr.state(), origins.isEmpty() ? null : origins + " in " + String.join(", ", irr.registries()));
    }

    private static @Nullable String annotated(@Nullable String value, @Nullable String note) {
        return note == null ? value : value + " (" + note + ")";
    }
}
