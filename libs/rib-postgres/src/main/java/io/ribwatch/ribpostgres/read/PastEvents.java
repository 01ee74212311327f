package io.ribwatch.ribpostgres.read;

import io.ribwatch.rib.TableState;
import io.ribwatch.wire.net.Prefix;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.OffsetDateTime;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/**
 * All that happened in a period, in order of time, through a cursor.
 *
 * <p>The history of changes alone would not do. A route of a table's first dump has no change, and is found by its
 * {@code since}. One that comes back unchanged after a Peer Down has none either, and is found among the returns.
 */
public final class PastEvents implements AutoCloseable {
    private static final int FETCH = 5000;

    private static final String EVENTS = """
            WITH asked AS NOT MATERIALIZED (
                SELECT ?::integer[] AS tables, ?::timestamptz AS after, ?::timestamptz AS last
            ), spell AS (
                SELECT table_id, time, state, returning_since,
                    lead(time, 1, 'infinity') OVER (PARTITION BY table_id ORDER BY time) AS until
                FROM asked, rib_internal_event WHERE table_id = ANY (tables)
            ), first_dump AS (
                SELECT table_id, min(time) AS began,
                    coalesce(min(time) FILTER (WHERE state IN ('synced', 'down')), 'infinity') AS ended
                FROM spell GROUP BY table_id
            ), of_route (time, table_id, destination, since, attributes, resizes) AS (
                SELECT time, table_id, destination, time, new_attributes,
                    (new_attributes IS NOT NULL) <> (old_attributes IS NOT NULL AND old_until IS NULL)
                FROM asked, rib_internal_change WHERE table_id = ANY (tables) AND time > after AND time <= last
                UNION ALL
                SELECT v.since, d.table_id, v.destination, v.since, v.attributes, true
                FROM asked, first_dump d, LATERAL (
                    SELECT * FROM (
                        SELECT destination, since, attributes FROM rib_internal_stored(d.table_id) WHERE NOT rib_is_tombstone(generation)
                        UNION ALL
                        SELECT destination, old_since, old_attributes FROM rib_internal_change WHERE table_id = d.table_id AND time > after) v
                    WHERE since > after AND since <= least(last, d.ended)
                    EXCEPT
                    SELECT destination, time, new_attributes FROM rib_internal_change
                    WHERE table_id = d.table_id AND time > after AND time <= least(last, d.ended)) v
                WHERE d.ended > after AND d.began <= last
                UNION ALL
                SELECT back.time, s.table_id, back.destination, v.since, v.attributes, true
                FROM asked, spell s, LATERAL (
                    SELECT destination, from_micros(micros) AS time
                    FROM rib_internal_repeated(s.table_id, greatest(s.time, after), least(s.until, last), NULL) OFFSET 0) back, LATERAL (
                    SELECT v.since, v.attributes FROM rib_internal_block b, rib_internal_unpack(b, back.destination) v
                    WHERE b.table_id = s.table_id AND b.block = back.destination >> 6 AND v.since <= back.time AND NOT rib_is_tombstone(v.generation)
                    UNION ALL
                    SELECT old_since, old_attributes FROM rib_internal_change
                    WHERE destination = back.destination AND table_id = s.table_id AND old_since <= back.time AND (time > back.time) IS TRUE
                    OFFSET 0) v
                WHERE s.returning_since IS NOT NULL AND s.until > after AND s.time <= last AND back.time > after AND back.time < s.until
            ), event (time, kind, id, state, prefix, key, since, attributes, resizes) AS (
                SELECT time, CASE WHEN attributes IS NULL THEN 5 ELSE 6 END, table_id, NULL, prefix, key, since, attributes, resizes
                FROM of_route, LATERAL (SELECT prefix, key FROM rib_internal_destination WHERE number = destination OFFSET 0) d
                UNION ALL
                SELECT time, kind, id, state, NULL, NULL, NULL, NULL, NULL FROM asked, (
                    SELECT since, 1, 0, NULL FROM vrp UNION SELECT until, 1, 0, NULL FROM vrp
                    UNION SELECT since, 1, 0, NULL FROM aspa UNION SELECT until, 1, 0, NULL FROM aspa
                    UNION ALL SELECT time, 2, router_id, state FROM router_event
                    UNION ALL SELECT time, 3, peer_id, state FROM peer_event
                    UNION ALL SELECT time, 4, table_id, upper(state) FROM spell) other (time, kind, id, state)
                WHERE time > after AND time <= last
            )
            SELECT to_micros(e.time) AS micros, e.kind, e.id, e.state, text(e.prefix) AS prefix, encode(e.key, 'hex') AS key,
                to_micros(e.since) AS since, e.resizes, %s
            FROM (SELECT * FROM event ORDER BY time, kind, id, prefix OFFSET 0) e
                LEFT JOIN LATERAL (SELECT * FROM rib_attributes WHERE id = e.attributes OFFSET 0) a ON true
            ORDER BY e.time, e.kind, e.id, e.prefix
            """.formatted(PastRoute.PATH_COLUMNS);

    /** As the statement numbers them, from 1. Events of one moment come in this order. */
    private enum Kind {
        RPKI,
        ROUTER,
        PEER,
        TABLE,
        WITHDRAWN,
        ANNOUNCED
    }

    private static final Kind[] KINDS = Kind.values();

    private final PreparedStatement statement;
    private final ResultSet rows;

    /**
     * @param connection in a transaction, whose end closes the cursor at the latest
     * @param tables unicast ones. The events of peers and routers are not limited to theirs
     */
    public PastEvents(Connection connection, Collection<Integer> tables, OffsetDateTime after, OffsetDateTime last)
            throws SQLException {
        statement = connection.prepareStatement(EVENTS);
        statement.setFetchSize(FETCH);
        statement.setObject(1, tables.toArray(Integer[]::new));
        statement.setObject(2, after);
        statement.setObject(3, last);
        rows = statement.executeQuery();
    }

    /** Null after the last. */
    public @Nullable PastEvent next() throws SQLException {
        if (!rows.next()) {
            return null;
        }
        long time = rows.getLong("micros");
        int id = rows.getInt("id");
        return switch (KINDS[rows.getInt("kind") - 1]) {
            case RPKI -> new PastEvent.OfRpki(time);
            case ROUTER ->
                new PastEvent.OfRouter(time, id, rows.getString("state").equals("down"));
            case PEER -> new PastEvent.OfPeer(time, id, rows.getString("state"));
            case TABLE -> new PastEvent.OfTable(time, id, TableState.valueOf(rows.getString("state")));
            case WITHDRAWN ->
                new PastEvent.Withdrawn(
                        time,
                        id,
                        Prefix.parse(rows.getString("prefix")),
                        rows.getString("key"),
                        rows.getBoolean("resizes"));
            case ANNOUNCED -> new PastEvent.Announced(time, PastRoute.of(rows), rows.getBoolean("resizes"));
        };
    }

    @Override
    public void close() throws SQLException {
        statement.close();
    }
}
