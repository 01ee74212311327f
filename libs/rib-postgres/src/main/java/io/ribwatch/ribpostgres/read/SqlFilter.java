package io.ribwatch.ribpostgres.read;

import io.ribwatch.rib.RouteId;
import io.ribwatch.rib.query.AttributeFilter;
import io.ribwatch.rib.query.PathExpression;
import io.ribwatch.rib.query.PrefixMatch;
import io.ribwatch.rib.query.RouteQuery;
import io.ribwatch.rib.query.TableFilter;
import io.ribwatch.wire.net.Prefix;
import io.vertx.core.json.JsonObject;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A query as {@code :filter}, the JSON object that the schema's functions such as {@code chosen_tables} take. */
public final class SqlFilter {
    private final JsonObject fields = new JsonObject();
    private final Arguments arguments = new Arguments().with("filter", fields);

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

    /** Also gives {@code :by_attributes} and what {@link #ranges} does. */
    public static SqlFilter of(RouteQuery query) {
        AttributeFilter wanted = query.attributes();
        SqlFilter filter = of(query.tables())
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
        filter.arguments.with(ranges(query.prefixes())).with("by_attributes", !wanted.equals(AttributeFilter.ALL));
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

    /** The ranges to page through, as {@code :span_lows} and {@code :span_highs}. A longest match is not made range by range. */
    static Arguments spans(PrefixMatch match) {
        PrefixMatch spans = match.isLongest() ? PrefixMatch.ALL : match;
        return new Arguments().with("span_lows", texts(spans.lows())).with("span_highs", texts(spans.highs()));
    }

    private static String array(Set<Integer> numbers) {
        return numbers.stream().map(String::valueOf).collect(Collectors.joining(",", "{", "}"));
    }

    private static String[] texts(List<Prefix> prefixes) {
        return prefixes.stream().map(Prefix::toString).toArray(String[]::new);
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

    /** Begins a page after this route; null for the first page. No key lies between a key and itself with a zero added. */
    public SqlFilter after(@Nullable RouteId last) {
        return last == null
                ? this
                : put("first_table", last.table())
                        .put("first_prefix", Columns.prefixText(last))
                        .put("first_key", last.key().hex() + "00");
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
