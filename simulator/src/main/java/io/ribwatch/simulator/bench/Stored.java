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
    private static final String TABLES_OF_ROUTER =
            "SELECT t.id FROM rib_table t JOIN peer p ON p.id = t.peer_id JOIN router r ON r.id = p.router_id WHERE r.name = ?";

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
        long actual = 0;
        try (Jdbc sql = stack.database()) {
            // One table at a time and a look-up for each route, so that the cost does not grow with the other peers.
            for (int table : sql.list(TABLES_OF_ROUTER, row -> row.getInt(1), Internet.router(peer))) {
                actual += number("""
                        SELECT sum(('x' || encode(substr(sha256((text(v.prefix) || ' '
                            || (SELECT a.as_path FROM rib_attributes a WHERE a.id = v.attributes))::bytea), 1, 4), 'hex'))::bit(32)::integer)
                        FROM rib_route v WHERE v.table_id = ?
                        """, table);
            }
        }
        if (actual != expected) {
            throw new Failure(
                    "the stored RIB of " + Internet.router(peer) + " is not what was sent, so no figure counts");
        }
    }

    /** As the tables' counters have it. */
    long countedRoutes() throws IOException, SQLException {
        return number("SELECT sum(routes) FROM rib_table");
    }

    /** Without the probe's. */
    private long routes() throws IOException, SQLException {
        return number(
                "SELECT count(*) FROM rib_table t, rib_table_at(t.id, NULL) s, rib_all_routes(s.snapshot, NULL) WHERE t.id NOT IN ("
                        + TABLES_OF_ROUTER + ")",
                Probe.ROUTER);
    }

    /** Without the probe's. */
    long historyRows() throws IOException, SQLException {
        return number("SELECT count(*) FROM rib_change WHERE table_id NOT IN (" + TABLES_OF_ROUTER + ")", Probe.ROUTER);
    }

    void requireRoutes(long expected) throws IOException, SQLException {
        require("routes", routes(), expected);
    }

    void requireHistoryRows(long expected) throws IOException, SQLException {
        require("history rows", historyRows(), expected);
    }

    private static void require(String what, long actual, long expected) {
        if (actual != expected) {
            throw new Failure(
                    "the database has " + actual + " " + what + " and not " + expected + ", so no figure counts");
        }
    }

    /** Of every table and index but the VRPs', which do not grow with routes. Events that have been published are vacuumed away first. */
    void reportBytesPerRoute(String measure, long routes) throws IOException, SQLException {
        try (Jdbc sql = stack.database()) {
            for (String relation : sql.texts("SELECT relation FROM rib_storage WHERE holds = 'events'")) {
                sql.script("VACUUM FULL " + relation);
            }
        }
        double all = bytes("""
                SELECT oid::regclass AS relation FROM pg_class
                WHERE relkind = 'r' AND relnamespace = current_schema::regnamespace AND relname <> 'vrp'
                """);
        Report.row(
                measure,
                "%.0f bytes: route %.0f, destinations %.0f, attribute sets %.0f, pairs %.0f",
                all / routes,
                bytesOf("routes") / routes,
                bytesOf("destinations") / routes,
                bytesOf("attributes") / routes,
                bytesOf("pairs") / routes);
    }

    void reportBytesPerHistoryRow() throws IOException, SQLException {
        long rows = number("SELECT count(*) FROM rib_change");
        boolean compressed = edition().equals("community");
        if (compressed) {
            number(
                    "SELECT count(compress_chunk(chunk)) FROM show_chunks((SELECT relation FROM rib_storage WHERE holds = 'changes')) chunk");
        }
        Report.row(
                "Disk for a history row" + (compressed ? ", compressed" : ""), "%.0f bytes", bytesOf("changes") / rows);
    }

    private double bytesOf(String holds) throws IOException, SQLException {
        return bytes("SELECT relation FROM rib_storage WHERE holds = '" + holds + "'");
    }

    /** With indexes, and with the chunks of a hypertable, which are in a schema of TimescaleDB's. */
    private double bytes(String relations) throws IOException, SQLException {
        String size = edition().equals("none")
                ? "pg_total_relation_size(relation)"
                : "coalesce(hypertable_size(relation), pg_total_relation_size(relation))";
        return (double) number("SELECT sum(" + size + ") FROM (" + relations + ") chosen");
    }

    private String edition() {
        return stack.get("/status").at("/database/timescaledb").asText();
    }

    /** A null is 0. */
    private long number(String query, Object... values) throws IOException, SQLException {
        try (Jdbc sql = stack.database()) {
            return sql.list(query, row -> row.getLong(1), values).get(0);
        }
    }
}
