package io.ribwatch.api.enrichment;

import io.ribwatch.api.database.Records;
import io.ribwatch.api.database.Sql;
import io.ribwatch.ribpostgres.read.Arguments;
import io.ribwatch.ribpostgres.read.Columns;
import io.ribwatch.ribpostgres.read.Snapshot;
import io.smallrye.mutiny.Uni;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What outside data says of an AS, and the names of its neighbours. */
public record AsProfile(
        @Nullable String name,
        @Nullable String organization,
        @Nullable String country,
        List<Exchange> exchanges,
        Map<Long, String> names) {
    private static final String SELECT = Sql.fill("""
            SELECT own.*,
                   (SELECT json_agg(exchange ORDER BY exchange ->> 'name')
                    FROM (SELECT DISTINCT ON (exchange_id) {exchange} AS exchange FROM exchange_peer
                          WHERE asn = :asn::bigint ORDER BY exchange_id, id LIMIT 1000) ports) AS exchanges,
                   (SELECT json_object_agg(asn, name) FROM as_name WHERE asn = ANY (:neighbors::bigint[])) AS names
            FROM (SELECT) one LEFT JOIN as_name own ON own.asn = :asn::bigint
            """, Map.of("exchange", Exchange.JSON));

    public static Uni<AsProfile> read(Snapshot snapshot, long asn, Stream<Long> neighbors) {
        Arguments arguments = new Arguments().with("asn", asn).with("neighbors", neighbors.toArray(Long[]::new));
        return snapshot.one(SELECT, arguments)
                .map(row -> new AsProfile(
                        row.getString("name"),
                        row.getString("organization"),
                        row.getString("country"),
                        Columns.objects(row, "exchanges", exchange -> Records.read(exchange, Exchange.class)),
                        Columns.object(row, "names").entrySet().stream()
                                .collect(Collectors.toMap(
                                        named -> Long.valueOf(named.getKey()),
                                        named -> named.getValue().toString()))));
    }
}
