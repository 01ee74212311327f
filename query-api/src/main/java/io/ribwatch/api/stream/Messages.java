package io.ribwatch.api.stream;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ribwatch.api.http.Times;
import io.ribwatch.api.tables.Standing;
import io.ribwatch.events.Micros;
import io.ribwatch.events.v1.Change;
import io.ribwatch.events.v1.ChangeRecord;
import io.ribwatch.events.v1.StateChanged;
import io.ribwatch.events.v1.TableChanged;
import io.ribwatch.network.Network;
import java.util.Locale;

/** The JSON of the stream's messages. */
final class Messages {
    static final String READY = start("ready").toString();
    static final String KEEP_ALIVE = start("keep-alive").toString();

    private Messages() {}

    static String dropped(String reason, String detail) {
        return start("dropped").put("reason", reason).put("detail", detail).toString();
    }

    static String route(ObjectNode asInHistory, String change) {
        ObjectNode message = start("route");
        message.setAll(asInHistory);
        return message.put("change", change).toString();
    }

    static String state(ChangeRecord record, Change change, Network network) {
        ObjectNode message = start(change.getBodyCase().name().toLowerCase(Locale.ROOT))
                .put("time", Times.format(Micros.toTime(change.getTimeMicros()).toInstant()))
                .put("router", record.getRouter().getName())
                .put("router_id", record.getRouterId());
        if (!change.hasRouter()) {
            Standing standing = Standing.of(network, record.getPeerId());
            message.put("peer", record.getPeer().getAddress())
                    .put("peer_id", record.getPeerId())
                    .put("peer_asn", Integer.toUnsignedLong(record.getPeerAsn()))
                    .put("peer_distinguisher", record.getPeer().getDistinguisher())
                    .put("peer_name", standing.peerName())
                    .put("peer_role", standing.peerRole());
        }
        if (change.hasTable()) {
            TableChanged table = change.getTable();
            return message.put("view", table.getView())
                    .put("family", table.getFamily())
                    .put("state", table.getState())
                    .put("routes", table.getRoutes())
                    .toString();
        }
        StateChanged state = change.hasPeer() ? change.getPeer() : change.getRouter();
        return message.put("state", state.getState())
                .put("previous_state", state.getPreviousState().isEmpty() ? null : state.getPreviousState())
                .put("reason", state.getReason().isEmpty() ? null : state.getReason())
                .toString();
    }

    private static ObjectNode start(String type) {
        return JsonNodeFactory.instance.objectNode().put("type", type);
    }
}
