package io.ribwatch.api.routes;

import io.ribwatch.api.http.Param;
import io.ribwatch.api.http.ProblemException;
import io.ribwatch.api.http.Query;
import io.ribwatch.api.http.Times;
import io.ribwatch.api.http.Values;
import io.ribwatch.network.NeighborEntry;
import io.ribwatch.rib.PeerId;
import io.ribwatch.rib.RouterId;
import io.ribwatch.rib.query.AttributeFilter;
import io.ribwatch.rib.query.NeighborFilter;
import io.ribwatch.rib.query.PathExpression;
import io.ribwatch.rib.query.PrefixMatch;
import io.ribwatch.rib.query.PrefixMatch.Mode;
import io.ribwatch.rib.query.RouteQuery;
import io.ribwatch.rib.query.TableFilter;
import io.ribwatch.rpki.Asn;
import io.ribwatch.wire.attribute.TypedCommunity;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bgp.RouteDistinguisher;
import io.ribwatch.wire.bmp.View;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.net.Prefix;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads the filters that lists and the stream share. One that an operation does not take lets everything pass. */
public final class Filters {
    private Filters() {}

    public static RouteQuery routes(Query query) {
        PrefixMatch prefixes = prefixes(query);
        AttributeFilter attributes = new AttributeFilter(
                query.orNull(Param.ORIGIN, Asn::parse),
                query.orNull(Param.AS_PATH, PathExpression::parse),
                Stream.concat(
                                query.optional(Param.COMMUNITY, TypedCommunity::parse).stream(),
                                query.optional(Param.ROUTE_TARGET, TypedCommunity::routeTarget).stream())
                        .toList(),
                query.orNull(Param.NEXT_HOP, IpAddress::parse),
                query.choice(Param.RPKI, "valid", "invalid", "not-found"));
        return new RouteQuery(
                tables(query),
                prefixes,
                query.optional(Param.RD, RouteDistinguisher::readings).orElse(List.of()),
                attributes,
                query.orNull(Param.AT, text -> Times.parsePast(text, Times.now())));
    }

    public static PrefixMatch prefixes(Query query) {
        Optional<Mode> asked = query.optional(Param.MATCH, text -> Values.constant(text, Mode.values()));
        Optional<PrefixMatch> match = query.optional(
                Param.PREFIX,
                text -> new PrefixMatch(
                        Prefix.parse(text), asked.orElse(text.contains("/") ? Mode.EXACT : Mode.LONGEST)));
        if (match.isEmpty() && asked.isPresent()) {
            throw ProblemException.badParameter(Param.MATCH, "it needs the parameter 'prefix'");
        }
        return match.orElse(PrefixMatch.ALL);
    }

    public static TableFilter tables(Query query) {
        Optional<String> router = query.optional(Param.ROUTER, text -> text);
        Optional<String> peer = query.optional(Param.PEER, Filters::addressOrId);
        return new TableFilter(
                router.orElse(null),
                router.flatMap(Values::id).map(RouterId::new).orElse(null),
                peer.flatMap(IpAddress::tryParse).orElse(null),
                peer.flatMap(Values::id).map(PeerId::new).orElse(null),
                query.orNull(Param.VIEW, View::parse),
                query.orNull(Param.FAMILY, Family::parse),
                neighbors(query, Param.PEER_ASN));
    }

    /** @param asn the parameter that has the peer's AS */
    public static NeighborFilter neighbors(Query query, Param asn) {
        return NeighborFilter.of(
                query.orNull(asn, Asn::parse),
                query.orNull(Param.ROLE, text -> NeighborEntry.role(text).toString()),
                query.orNull(Param.TAG, NeighborEntry::tag));
    }

    private static String addressOrId(String text) {
        if (IpAddress.tryParse(text).isEmpty() && Values.id(text).isEmpty()) {
            throw new IllegalArgumentException("'" + text + "' is neither an address nor an ID");
        }
        return text;
    }
}
