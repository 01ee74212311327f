package io.ribwatch.simulator.bench;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.ribwatch.command.Failure;
import io.ribwatch.schema.Jdbc;
import io.ribwatch.wire.bytes.Digest;
import io.ribwatch.wire.net.Prefix;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.sql.SQLException;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/** Looks at what the database holds. */
record Stored(BenchStack stack) {
    /** Fails unless the router has exactly the generator's prefixes with their paths. */
    void check(Internet internet, int peer, ToIntFunction<Internet.Group> version) throws IOException, SQLException {
        long expected = 0;
        for (Internet.Group group : internet.groups()) {
            String path = LongStream.of(internet.path(peer, group, version.applyAsInt(group)))
                    .mapToObj(Long::toString)
                    .collect(Collectors.joining(" "));
            for (Prefix prefix : group.prefixes()) {
                expected += ByteBuffer.wrap(Digest.of((prefix + " " + path).getBytes(US_ASCII)))
                        .getInt();
            }
        }
        long actual = number("""
                SELECT sum(('x' || encode(substr(sha256((text(v.prefix) || ' ' || a.as_path)::bytea), 1, 4), 'hex'))::bit(32)::integer)
                FROM rib_route v JOIN rib_attributes a ON a.id = v.attributes
                WHERE v.table_id = ANY (ARRAY(
                    SELECT t.id FROM rib_table t JOIN peer p ON p.id = t.peer_id JOIN router r ON r.id = p.router_id WHERE r.name = '%s'))
                """.formatted(Internet.router(peer)));
        if (actual != expected) {
            throw new Failure(
                    "the stored RIB of " + Internet.router(peer) + " is not what was sent, so no figure counts");
        }
    }

    void require(String what, String query, long expected) throws IOException, SQLException {
        long actual = number(query);
        if (actual != expected) {
            throw new Failure(
                    "the database has " + actual + " " + what + " and not " + expected + ", so no figure counts");
        }
    }

    /** Of every table and index but the VRPs', which do not grow with routes. Events that have been published are vacuumed away first. */
    void reportBytesPerRoute() throws IOException, SQLException {
        try (Jdbc sql = stack.database()) {
            sql.script("VACUUM FULL " + sql.text("SELECT relation FROM rib_storage WHERE holds = 'events'"));
        }
        double routes = number("SELECT sum(routes) FROM rib_table");
        String all =
                "SELECT sum(pg_total_relation_size(oid)) FROM pg_class WHERE relkind = 'r' AND relnamespace = current_schema::regnamespace AND relname <> 'vrp'";
        String part = "SELECT sum(pg_total_relation_size(relation)) FROM rib_storage WHERE holds = ";
        Report.row(
                "Disk for a route",
                "%.0f bytes: route %.0f, attribute sets %.0f, pairs %.0f",
                number(all) / routes,
                number(part + "'routes'") / routes,
                number(part + "'attributes'") / routes,
                number(part + "'pairs'") / routes);
    }

    void reportBytesPerHistoryRow() throws IOException, SQLException {
        double rows = number("SELECT count(*) FROM rib_change");
        String edition = stack.get("/status").at("/database/timescaledb").asText();
        if (edition.equals("community")) {
            number(
                    "SELECT count(compress_chunk(chunk)) FROM show_chunks((SELECT relation FROM rib_storage WHERE holds = 'changes')) chunk");
        }
        String size = edition.equals("none") ? "pg_total_relation_size" : "hypertable_size";
        Report.row(
                "Disk for a history row" + (edition.equals("community") ? ", compressed" : ""),
                "%.0f bytes",
                number("SELECT sum(" + size + "(relation)) FROM rib_storage WHERE holds = 'changes'") / rows);
    }

    /** A null is 0. */
    long number(String query) throws IOException, SQLException {
        try (Jdbc sql = stack.database()) {
            return sql.list(query, row -> row.getLong(1)).get(0);
        }
    }
}
