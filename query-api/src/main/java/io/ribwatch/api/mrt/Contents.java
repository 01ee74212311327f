package io.ribwatch.api.mrt;

import static java.util.Objects.requireNonNull;

import io.ribwatch.api.http.ProblemException;
import io.ribwatch.api.http.Times;
import io.ribwatch.rib.query.RouteQuery;
import io.ribwatch.rib.query.TableFilter;
import io.ribwatch.ribpostgres.read.Arguments;
import io.ribwatch.ribpostgres.read.Columns;
import io.ribwatch.ribpostgres.read.Snapshot;
import io.ribwatch.ribpostgres.read.SqlFilter;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bmp.View;
import io.ribwatch.wire.mrt.MrtPeer;
import io.ribwatch.wire.net.IpAddress;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * Which of a router's tables an export holds. A table dump has no place for a second view, a VRF or other families.
 *
 * @param time the moment that the dump stands for
 */
record Contents(String router, Instant time, String view, List<Table> tables, List<Table> leftOut) {
    private static final List<String> PREFERRED = List.of("in-pre", "in-post", "loc-rib", "out-post", "out-pre");

    // The present of an imported router is where its files end.
    private static final String ROUTER = """
            SELECT name, coalesce(:at::timestamptz, (SELECT max(last_at) FROM imported_file WHERE router_id = r.id), now()) AS time,
                :at::timestamptz IS NULL AND EXISTS (SELECT FROM imported_file WHERE router_id = r.id AND NOT complete) AS importing
            FROM router r WHERE id = :router_id AND (state <> 'retired' OR :at::timestamptz IS NOT NULL)
            """;

    private static final String TABLES = """
            SELECT t.id, t.view, t.family, then_.state, p.id AS peer_id, host(p.address) AS address, p.asn,
                coalesce(host(p.bgp_id), '0.0.0.0') AS bgp_id,
                (p.type = 'rd-instance' OR p.type = 'loc-rib' AND p.distinguisher <> '0:0') AND :peer_id::integer IS NULL AS vrf,
                r.imported AND p.type = 'local-instance' AND :peer_id::integer IS NULL AS apart
            FROM rib_table t JOIN peer p ON p.id = t.peer_id JOIN router r ON r.id = p.router_id, rib_table_at(t.id, :at::timestamptz) then_
            WHERE p.router_id = :router_id AND then_.state <> 'down' AND (:at::timestamptz IS NOT NULL OR t.routes > 0 OR t.state <> 'synced')
                AND p.id IN (SELECT id FROM chosen_peers(:filter))
            ORDER BY p.id, t.id
            """;

    /** @param apart it belongs to an imported table other than the main one */
    record Table(
            int id, String view, String family, String state, boolean vrf, boolean apart, int peerId, MrtPeer peer) {
        static Table of(Row row) {
            return new Table(
                    row.getInteger("id"),
                    row.getString("view"),
                    row.getString("family"),
                    row.getString("state"),
                    row.getBoolean("vrf"),
                    row.getBoolean("apart"),
                    row.getInteger("peer_id"),
                    new MrtPeer(
                            IpAddress.parse(row.getString("address")),
                            row.getLong("asn"),
                            IpAddress.parse(row.getString("bgp_id"))));
        }

        boolean fits() {
            return !vrf && !apart && Family.parse(family).isUnicast();
        }

        String whyLeftOut() {
            if (vrf || apart) {
                return vrf ? "the tables of VRFs" : "the tables that are kept apart";
            }
            return fits() ? "the view " + view : "the family " + family;
        }
    }

    static Uni<Contents> read(Snapshot snapshot, RouteQuery wanted, String id) {
        TableFilter chosen = wanted.tables();
        Optional<String> asked = Optional.ofNullable(chosen.view()).map(View::toString);
        Arguments arguments = SqlFilter.of(chosen)
                .arguments()
                .with("router_id", requireNonNull(chosen.routerId()).value())
                .with(
                        "peer_id",
                        chosen.peerId() == null ? null : chosen.peerId().value())
                .with("at", wanted.at());
        return snapshot.first(ROUTER, arguments, row -> row)
                .map(found -> found.orElseThrow(() -> ProblemException.noSuch("router", id)))
                .invoke(router -> {
                    if (router.getBoolean("importing")) {
                        throw ProblemException.conflict(
                                "The import of a file into this router is running or was interrupted, so its peers stand at different times. Finish it first.");
                    }
                })
                .chain(router -> snapshot.list(TABLES, arguments, Table::of).map(all -> {
                    String view = asked.orElseGet(() -> usualView(all));
                    Map<Boolean, List<Table>> held = all.stream()
                            .collect(Collectors.partitioningBy(table -> table.fits() && table.view.equals(view)));
                    return new Contents(
                            router.getString("name"),
                            Columns.time(router, "time"),
                            view,
                            requireNonNull(held.get(true)),
                            requireNonNull(held.get(false)));
                }));
    }

    private static String usualView(List<Table> all) {
        return PREFERRED.stream()
                .filter(view -> all.stream().anyMatch(table -> table.fits() && table.view.equals(view)))
                .findFirst()
                .orElse(PREFERRED.get(0));
    }

    /** The peer index: each peer once, by ID. */
    Map<Integer, MrtPeer> peers() {
        Map<Integer, MrtPeer> peers = new LinkedHashMap<>();
        tables.forEach(table -> peers.putIfAbsent(table.peerId, table.peer));
        return peers;
    }

    /** In Ribwatch's own words alone, so that it is fit for a header. */
    String describe() {
        long unsure =
                tables.stream().filter(table -> !table.state.equals("synced")).count();
        Set<String> others = leftOut.stream().map(Table::whyLeftOut).collect(Collectors.toCollection(TreeSet::new));
        return (tables.isEmpty()
                        ? "No unicast table"
                        : "The unicast routes of " + peers().size() + (peers().size() == 1 ? " peer" : " peers"))
                + " in the view " + view + " at " + Times.format(time) + "."
                + (unsure == 0 ? "" : " Stale or not fully dumped: " + unsure + " of " + tables.size() + " tables.")
                + (others.isEmpty() ? "" : " Left out: " + String.join(", ", others) + ".");
    }

    String fileName() {
        return router.replaceAll("[^A-Za-z0-9._-]", "_") + "-" + view + "-" + time.getEpochSecond() + ".mrt";
    }
}
