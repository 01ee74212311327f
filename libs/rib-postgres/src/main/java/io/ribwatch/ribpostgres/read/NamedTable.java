package io.ribwatch.ribpostgres.read;

import io.ribwatch.rib.PeerId;
import io.ribwatch.rib.RouterId;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bmp.View;
import io.vertx.core.json.JsonObject;
import io.vertx.mutiny.sqlclient.Row;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;

/** Whose table something was found in. */
public record NamedTable(
        String router,
        RouterId routerId,
        String peer,
        PeerId peerId,
        long peerAsn,
        String peerDistinguisher,
        View view,
        Family family) {

    /** Reads the columns of {@code rib_table_name}. */
    public static NamedTable of(Row row) {
        return read(row::getValue);
    }

    /** Reads a row of {@code rib_table_name} as JSON. */
    public static NamedTable of(JsonObject row) {
        return read(row::getValue);
    }

    /** Reads {@code table_id} and {@code name}, which has that JSON as text. Only a table's first row needs to have it. */
    static Function<Row, NamedTable> reader() {
        Map<Integer, NamedTable> known = new HashMap<>();
        return row ->
                known.computeIfAbsent(row.getInteger("table_id"), id -> of(new JsonObject(row.getString("name"))));
    }

    private static NamedTable read(Function<String, Object> column) {
        return new NamedTable(
                (String) column.apply("router"),
                new RouterId((Integer) column.apply("router_id")),
                Columns.address((String) column.apply("peer")),
                new PeerId((Integer) column.apply("peer_id")),
                ((Number) column.apply("asn")).longValue(),
                (String) column.apply("distinguisher"),
                View.parse((String) column.apply("view")),
                Family.parse((String) column.apply("family")));
    }
}
