package io.ribwatch.ribpostgres.read;

import io.ribwatch.rib.RouteId;
import io.ribwatch.rib.query.AttributeFilter;
import io.ribwatch.rib.query.PathExpression;
import io.ribwatch.rib.query.PrefixMatch;
import io.ribwatch.rib.query.RouteQuery;
import io.ribwatch.rib.query.TableFilter;
import io.ribwatch.wire.attribute.Confederation;
import io.ribwatch.wire.net.Prefix;
import io.vertx.core.json.JsonObject;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A query as {@code :filter}, the JSON object that the schema's functions such as {@code chosen_tables} take. */
public final class SqlFilter {
    private final JsonObject fields = new JsonObject();
    private final Arguments arguments = new Arguments().with("filter", fields).with("only_table", null);

    private SqlFilter() {}

    /** @param tables {@linkplain TableFilter#resolve resolved}, if it has a role or a tag */
    public static SqlFilter of(TableFilter tables) {
        Set<Integer> peerIds = tables.neighbors().peerIds();
        if (peerIds == null && tables.neighbors().needsNetwork()) {
            throw new IllegalStateException("not resolved: " + tables.neighbors());
        }
        return new SqlFilter()
                .put("router", tables.router())
                .put("router_id", tables.routerId())
                .put("router_address", tables.routerAddress().orElse(null))
                .put("peer_address", tables.peerAddress())
                .put("peer_id", tables.peerId())
                .put("peer_asn", tables.neighbors().asn())
                .put("peer_ids", peerIds == null ? null : array(peerIds))
                .put("view", tables.view())
                .put("family", tables.family());
    }

    /** Also gives {@code :by_sets}, {@code :by_rpki} and what {@link #ranges} does. */
    public static SqlFilter of(RouteQuery query) {
        AttributeFilter wanted = query.attributes();
        SqlFilter filter = of(query.tables())
                .within(query.confederation())
                .putList(
                        "rds",
                        query.distinguishers().stream()
                                .map(rd -> HexFormat.of().toHexDigits(rd.value()))
                                .toList())
                .put("origin", wanted.origin())
                .put("next_hop", wanted.nextHop())
                .putList("communities", wanted.communities())
                .put("rpki", wanted.rpki());
        PathExpression path = wanted.path();
        if (path != null) {
            filter.put("as_path", path.regex())
                    .put("path_start", PathExpression.START)
                    .put("path_end", PathExpression.END);
        }
        Prefix prefix = query.prefixes().prefix();
        if (prefix != null) {
            // EVPN and BGP-LS have prefixes of both IP versions.
            filter.put("has_prefix", true)
                    .put("family_not_like", prefix.address().v6() ? "ipv4-%" : "ipv6-%");
        }
        filter.arguments
                .with(ranges(query.prefixes()))
                .with("by_rpki", wanted.rpki() != null)
                .with(
                        "by_sets",
                        Stream.of("origin", "next_hop", "communities", "as_path")
                                .anyMatch(filter.fields::containsKey));
        return wanted.rpki() == null ? filter : filter.unicastOnly();
    }

    /** The match as {@code :prefix}, {@code :wide}, {@code :longest}, and its ranges as {@code :lows} and {@code :highs}. */
    public static Arguments ranges(PrefixMatch match) {
        return new Arguments()
                .with("prefix", Objects.toString(match.prefix(), null))
                .with("wide", match.isWide())
                .with("longest", match.isLongest())
                .with("lows", texts(match.lows()))
                .with("highs", texts(match.highs()));
    }

    /** The last route of the page before as {@code :last_table}, {@code :last_prefix} and {@code :last_key}. Null is before all tables. */
    static Arguments last(@Nullable RouteId route) {
        return new Arguments()
                .with("last_table", route == null ? 0 : route.table().value())
                .with("last_prefix", route == null ? PrefixMatch.FIRST.toString() : Columns.prefixText(route))
                .with("last_key", route == null ? "" : route.key().hex());
    }

    private static String array(Set<? extends Number> numbers) {
        return numbers.stream().map(String::valueOf).collect(Collectors.joining(",", "{", "}"));
    }

    private static String[] texts(List<Prefix> prefixes) {
        return prefixes.stream().map(Prefix::toString).toArray(String[]::new);
    }

    /** For {@code shown_origin}. */
    public SqlFilter within(Confederation ours) {
        return ours.equals(Confederation.NONE)
                ? this
                : put("confederation", ours.asn())
                        .put("inside", array(ours.inside()))
                        .put("members", array(ours.members()))
                        .put("private_members", array(ours.privateMembers()));
    }

    public SqlFilter unicastOnly() {
        return put("unicast_only", true);
    }

    public SqlFilter withoutRetired() {
        return put("without_retired", true);
    }

    /** Lets imported routers pass that are not asked for by name. */
    public SqlFilter withImports() {
        return put("with_imports", true);
    }

    public Arguments arguments() {
        return new Arguments().with(arguments);
    }

    private SqlFilter putList(String field, List<String> words) {
        return put(field, words.isEmpty() ? null : String.join(" ", words));
    }

    private SqlFilter put(String field, @Nullable Object value) {
        if (value != null) {
            fields.put(field, value.toString());
        }
        return this;
    }
}
