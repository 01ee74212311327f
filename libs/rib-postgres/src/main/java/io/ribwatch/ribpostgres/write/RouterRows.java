package io.ribwatch.ribpostgres.write;

import io.ribwatch.events.v1.BmpConnection;
import io.ribwatch.events.v1.RouterIdentity;
import io.ribwatch.events.writer.StoredStation;
import io.ribwatch.events.writer.StoredStations;
import io.ribwatch.rib.RouterId;
import io.ribwatch.rib.rules.Batch;
import io.ribwatch.rib.rules.Router;
import io.ribwatch.store.Sql;
import io.vertx.core.json.JsonObject;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Loads and saves routers and their links. */
final class RouterRows {
    private RouterRows() {}

    static List<Router.Stored> load(Sql sql, int partition, JsonObject heard) {
        List<Router.Stored> routers = new ArrayList<>();
        for (Row row : sql.run("""
                SELECT r.id, r.key, r.name, r.imported, r.outside, host(r.address) AS address, l.connection_id,
                    to_micros(l.started_at) AS started, l.collector, l.is_primary, l.state, l.stations
                FROM router_link l JOIN router r ON r.id = l.router_id WHERE l.partition = $1 ORDER BY r.id
                """, partition)) {
            RouterId id = new RouterId(row.getInteger("id"));
            BmpConnection connection = BmpConnection.newBuilder()
                    .setId(row.getLong("connection_id"))
                    .setStartedMicros(row.getLong("started"))
                    .setCollector(row.getString("collector"))
                    .setRouter(RouterIdentity.newBuilder()
                            .setKey(row.getString("key"))
                            .setName(row.getString("name"))
                            .setImported(row.getBoolean("imported"))
                            .setOutside(row.getBoolean("outside"))
                            .setAddress(row.getString("address")))
                    .build();
            routers.add(new Router.Stored(
                    id,
                    connection,
                    Router.Link.valueOf(row.getString("state").toUpperCase(Locale.ROOT)),
                    row.getBoolean("is_primary"),
                    heard.getLong(id.toString(), connection.getStartedMicros()),
                    Messages.read(StoredStations.parser(), row.getBuffer("stations"))));
        }
        return routers;
    }

    static JsonObject heard(List<Router.Stored> routers) {
        JsonObject heard = new JsonObject();
        routers.stream()
                .filter(router -> router.link() != Router.Link.RETIRED)
                .forEach(router -> heard.put(router.id().toString(), router.heardAt()));
        return heard;
    }

    /** Readers are told of the newest standby that is open. */
    private static Tuple link(int partition, Router.Stored router) {
        Optional<StoredStation> standby = router.stations().getStandbysList().stream()
                .filter(station -> !station.getSilent())
                .reduce((older, newer) -> newer);
        return Sql.values(
                partition,
                router.id().value(),
                router.connection().getId(),
                router.connection().getStartedMicros(),
                router.connection().getCollector(),
                router.primary(),
                router.link().name(),
                Messages.write(router.stations()),
                standby.map(station -> station.getJoining() ? "syncing" : "ready")
                        .orElse(null),
                standby.map(station -> station.getConnection().getCollector()).orElse(null),
                standby.map(station -> station.getConnection().getStartedMicros())
                        .orElse(0L),
                router.stations().getForRoutes().getStopped()
                        || router.stations().getForStandby().getStopped());
    }

    static void save(Sql sql, int partition, Batch batch) {
        sql.forEach(batch.routers.stream().map(Router::stored).toList(), """
                INSERT INTO router_link (partition, router_id, connection_id, started_at, collector, is_primary, state,
                    stations, standby, standby_collector, standby_since, dumps_stopped)
                VALUES ($1, $2, $3, from_micros($4), $5, $6, lower($7), $8, $9, $10, from_micros($11), $12)
                ON CONFLICT (partition, router_id) DO UPDATE
                SET connection_id = $3, started_at = from_micros($4), collector = $5, is_primary = $6, state = lower($7),
                    stations = $8, standby = $9, standby_collector = $10, standby_since = from_micros($11), dumps_stopped = $12
                """, router -> link(partition, router));
        sql.forEach(
                batch.takeovers,
                "UPDATE router SET collector = $2, address = $3::text::inet WHERE id = $1",
                takeover -> Sql.values(
                        takeover.router().value(),
                        takeover.connection().getCollector(),
                        takeover.connection().getRouter().getAddress()));
        sql.forEach(
                batch.routerEvents,
                """
                UPDATE router SET state = $2, since = from_micros($3), reason = $4, collector = $5, address = $6::text::inet
                WHERE id = $1
                """,
                event -> Sql.values(
                        event.router().value(),
                        event.state().toString(),
                        event.time(),
                        event.reason(),
                        event.connection().getCollector(),
                        event.connection().getRouter().getAddress()));
        sql.forEach(
                batch.routerDescriptions.entrySet(),
                "UPDATE router SET description = $2, information = $3 WHERE id = $1",
                router -> Sql.values(
                        router.getKey().value(),
                        router.getValue().getDescription(),
                        router.getValue().getInformationList().toArray(String[]::new)));
        sql.forEach(
                batch.importedFiles,
                """
                INSERT INTO imported_file AS f (router_id, digest, name, first_at, last_at, connection_id, started_at, last_peer_id, complete)
                VALUES ($1, $2, $3, from_micros($4), from_micros($5), $6, from_micros($7), $8, $9)
                ON CONFLICT (router_id, digest) DO UPDATE SET complete = f.complete OR $9
                """,
                imported -> Sql.values(
                        imported.router().value(),
                        imported.file().getDigest(),
                        imported.file().getName(),
                        imported.file().getFirstMicros(),
                        imported.file().getLastMicros(),
                        imported.connection().getId(),
                        imported.connection().getStartedMicros(),
                        imported.file().getLastPeerId(),
                        imported.file().getComplete()));
        sql.forEach(
                batch.routerMessages.entrySet(),
                "UPDATE router SET messages = $2 WHERE id = $1",
                router -> Sql.values(router.getKey().value(), new JsonObject(new HashMap<>(router.getValue()))));
    }
}
