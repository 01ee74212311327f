package io.ribwatch.routefilter;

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
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the filters that choose routes. One that is not given lets everything pass. Roles and tags are left unresolved. */
public final class RouteFilters {
    public static final List<String> NAMES = List.of(
            "prefix",
            "match",
            "router",
            "peer",
            "peer_asn",
            "role",
            "tag",
            "view",
            "family",
            "rd",
            "origin",
            "as_path",
            "community",
            "route_target",
            "next_hop",
            "rpki");

    private RouteFilters() {}

    /** @param at null for now */
    public static RouteQuery routes(Parameters given, @Nullable Instant at) {
        PrefixMatch prefixes = prefixes(given);
        AttributeFilter attributes = new AttributeFilter(
                given.orNull("origin", Asn::parse),
                given.orNull("as_path", PathExpression::parse),
                Stream.concat(
                                given.optional("community", TypedCommunity::parse).stream(),
                                given.optional("route_target", TypedCommunity::routeTarget).stream())
                        .toList(),
                given.orNull("next_hop", IpAddress::parse),
                given.orNull("rpki", text -> Parameters.oneOf(text, List.of("valid", "invalid", "not-found"))));
        return new RouteQuery(
                tables(given),
                prefixes,
                given.optional("rd", RouteDistinguisher::readings).orElse(List.of()),
                attributes,
                at);
    }

    public static PrefixMatch prefixes(Parameters given) {
        Optional<PrefixMatch> usual = given.optional(
                "prefix", text -> new PrefixMatch(Prefix.parse(text), text.contains("/") ? Mode.EXACT : Mode.LONGEST));
        return given.optional("match", text -> {
                    Mode mode = mode(text);
                    return usual.map(match -> new PrefixMatch(match.prefix(), mode))
                            .orElseThrow(() -> new IllegalArgumentException("it needs the parameter 'prefix'"));
                })
                .or(() -> usual)
                .orElse(PrefixMatch.ALL);
    }

    public static TableFilter tables(Parameters given) {
        Optional<String> router = given.optional("router", text -> text);
        Optional<String> peer = given.optional("peer", RouteFilters::addressOrId);
        return new TableFilter(
                router.orElse(null),
                router.flatMap(Parameters::id).map(RouterId::new).orElse(null),
                peer.flatMap(IpAddress::tryParse).orElse(null),
                peer.flatMap(Parameters::id).map(PeerId::new).orElse(null),
                given.orNull("view", View::parse),
                given.orNull("family", Family::parse),
                NeighborFilter.of(
                        given.orNull("peer_asn", Asn::parse),
                        given.orNull("role", text -> NeighborEntry.role(text).toString()),
                        given.orNull("tag", NeighborEntry::tag)));
    }

    private static Mode mode(String text) {
        List<String> names = Stream.of(Mode.values())
                .map(mode -> mode.name().toLowerCase(Locale.ROOT))
                .toList();
        return Mode.valueOf(Parameters.oneOf(text, names).toUpperCase(Locale.ROOT));
    }

    private static String addressOrId(String text) {
        if (IpAddress.tryParse(text).isEmpty() && Parameters.id(text).isEmpty()) {
            throw new IllegalArgumentException("'" + text + "' is neither an address nor an ID");
        }
        return text;
    }
}
