package io.ribwatch.api.known;

import com.google.protobuf.ByteString;
import io.ribwatch.events.Micros;
import io.ribwatch.events.Topics;
import io.ribwatch.events.v1.ChangeRecord;
import io.ribwatch.events.v1.RouteChanged;
import io.ribwatch.schema.Signature;
import io.ribwatch.testing.ServiceServers;
import io.ribwatch.testing.TestDatabase;
import io.ribwatch.wire.attribute.AsPath;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** Writes routers, peers and routes as the writer would, and takes them away again. */
@SuppressWarnings("AnnotateFormatMethod")
final class StoredRib implements AutoCloseable {
    private final TestDatabase database = ServiceServers.database();
    private final List<Long> routers = new ArrayList<>();

    void execute(String sql, Object... values) throws SQLException {
        database.execute(sql.formatted(values));
    }

    private long insert(String sql, Object... values) throws SQLException {
        return database.number(sql.formatted(values) + " RETURNING id");
    }

    void apply(String networkFile) throws SQLException {
        execute("UPDATE network SET document = $$%s$$, version = version + 1", networkFile);
    }

    long router(String name) throws SQLException {
        long id = insert("""
                INSERT INTO router (key, name, address, state, since, collector)
                VALUES (gen_random_uuid(), $$%s$$, '192.0.2.1', 'up', now() - interval '1 day', 'test')""", name);
        routers.add(id);
        return id;
    }

    long peer(long router, String address, long asn, long localAsn) throws SQLException {
        return insert("""
                INSERT INTO peer (router_id, type, distinguisher, address, asn, speaker, state, since, session, partition)
                VALUES (%d, '%s', '0:0', '%s', %d, gen_random_uuid(), 'up', now() - interval '2 hours', '{"local_asn": %d}', 0)""", router, address.equals("0.0.0.0") ? "loc-rib" : "global", address, asn, localAsn);
    }

    /** A route, its announcement in the history, and its table if it has none yet. */
    void route(long peer, String prefix, String path, String communities) throws SQLException {
        long table = insert("""
                INSERT INTO rib_table (peer_id, view, family, state, since, routes, generation, visible_from, phase, first_dump, confirmed, cuts)
                SELECT id, CASE type WHEN 'loc-rib' THEN type ELSE 'in-pre' END, 'ipv4-unicast', 'synced', now(), 1, 1, 1, 'steady', false, 0, '[]'
                FROM peer WHERE id = %d ON CONFLICT (peer_id, view, family) DO UPDATE SET routes = rib_table.routes + 1""", peer);
        Long origin = AsPath.parse(path)
                .origin(database.number("SELECT session -> 'local_asn' FROM peer WHERE id = " + peer));
        long pack = database.number("SELECT nextval('attribute_pack')");
        Signature signature = new Signature();
        signature.add(0, path + " 198.51.100.99 " + communities);
        execute(
                """
                INSERT INTO attribute_set (id, digest, origin_asn, atomic_aggregate, origin, as_path, next_hop, communities)
                VALUES (%1$d * 128, gen_random_uuid(), %2$d::bit(32)::integer, NULL, NULL, '%3$s', '198.51.100.99', '%4$s');
                INSERT INTO attribute_signature VALUES (%1$d, decode('%7$s', 'hex'));
                INSERT INTO destination VALUES (%1$d * 64, '%6$s', '') ON CONFLICT DO NOTHING;
                INSERT INTO route_block SELECT %5$d, number / 64, decode(rpad('01', 128, '0'), 'hex'), ARRAY[%1$d * 128],
                    ARRAY[to_micros(now())], '{1}' FROM destination WHERE prefix = '%6$s';
                INSERT INTO route_history (time, table_id, destination, new_attributes)
                SELECT now(), %5$d, number, %1$d * 128 FROM destination WHERE prefix = '%6$s';
                INSERT INTO table_event (time, table_id, state, generation, visible_from) VALUES (now(), %5$d, 'synced', 1, 1);
                INSERT INTO churn_minute (time, table_id, announcements, withdrawals, routes) VALUES (date_trunc('minute', now()), %5$d, 1, 0, 1)
                    ON CONFLICT DO NOTHING;
                INSERT INTO rpki_count VALUES (date_trunc('hour', now()), now(), 0, 0, 1, %5$d) ON CONFLICT DO NOTHING;
                INSERT INTO prefix_origin (first_seen, origin_asn, prefix) VALUES (now(), %2$d, '%6$s') ON CONFLICT DO NOTHING
                """,
                pack, origin, path, communities, table, prefix, HexFormat.of().formatHex(signature.toBytes()));
    }

    void roa(String prefix, long asn) throws SQLException {
        execute("""
                INSERT INTO vrp VALUES (now() - interval '1 hour', 'infinity', %d, 24, '%s');
                UPDATE rpki_state SET first_at = now() - interval '1 hour'
                """, asn, prefix);
    }

    /** As when rpki-sync has checked every pair. */
    void checkPairs() throws SQLException {
        execute("""
                INSERT INTO rpki_invalid SELECT now(), origin_asn, prefix, reason
                FROM prefix_origin, origin_validity(prefix, origin_asn, 'infinity') WHERE state = 'invalid';
                UPDATE rpki_state SET checked_up_to = (SELECT max(id) FROM prefix_origin)
                """);
    }

    /** A stored route, as the topic announces it. */
    ChangeRecord announcement(long peer, String prefix) throws SQLException {
        String[] route = database.column("""
                SELECT concat_ws(' ', table_id, replace(digest::text, '-', ''), asn)
                FROM rib_route JOIN peer ON id = peer_id JOIN rib_attributes a ON a.id = attributes WHERE peer_id = %d AND prefix = '%s'""".formatted(peer, prefix)).get(0).split(" ", -1);
        return ChangeRecord.newBuilder()
                .setPeerId((int) peer)
                .setPeerAsn(Integer.parseInt(route[2]))
                .addChanges(io.ribwatch.events.v1.Change.newBuilder()
                        .setTimeMicros(Micros.now())
                        .setRoute(RouteChanged.newBuilder()
                                .setChange("announce")
                                .setTableId(Integer.parseInt(route[0]))
                                .setRoute(io.ribwatch.events.v1.RouteName.newBuilder()
                                        .setPrefix(prefix))
                                .setAfter(ByteString.fromHex(route[1]))))
                .build();
    }

    static void publish(ChangeRecord... records) {
        Map<String, Object> config = Map.of("bootstrap.servers", ServiceServers.setting("kafka.bootstrap.servers"));
        try (Producer<byte[], byte[]> producer =
                new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer())) {
            for (ChangeRecord record : records) {
                producer.send(new ProducerRecord<>(Topics.CHANGES, 0, null, record.toByteArray()))
                        .get();
            }
        } catch (InterruptedException | ExecutionException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public void close() throws SQLException {
        apply("{}");
        execute("""
                TRUNCATE route_block, destination, route_history, table_event, attribute_set, attribute_signature, prefix_origin,
                    churn_minute, peer_event, router_event,
                    vrp, aspa, neighbor_role, rpki_invalid, rpki_count;
                UPDATE rpki_state SET first_at = NULL, checked_up_to = 0
                """);
        for (long router : routers) {
            execute("""
                    DELETE FROM rib_table USING peer WHERE peer.id = peer_id AND router_id = %1$d;
                    DELETE FROM peer WHERE router_id = %1$d;
                    DELETE FROM router WHERE id = %1$d
                    """, router);
        }
    }
}
