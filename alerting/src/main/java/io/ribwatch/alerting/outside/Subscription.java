package io.ribwatch.alerting.outside;

import io.ribwatch.wire.net.Prefix;
import io.vertx.core.json.JsonObject;

/** A filter that RIS Live is asked for. None of them lets every UPDATE pass. */
sealed interface Subscription {
    record OfPrefix(Prefix prefix, boolean moreSpecifics) implements Subscription {
        @Override
        public JsonObject filter() {
            return new JsonObject()
                    .put("type", "UPDATE")
                    .put("prefix", prefix.toString())
                    .put("moreSpecific", moreSpecifics)
                    .put("lessSpecific", false);
        }
    }

    /** It brings no withdrawals, since they have no path. */
    record OfOrigin(long asn) implements Subscription {
        @Override
        public JsonObject filter() {
            return new JsonObject().put("type", "UPDATE").put("path", asn + "$");
        }
    }

    /** A session that goes down takes its routes with it, and no withdrawal names them. */
    record OfPeerStates() implements Subscription {
        @Override
        public JsonObject filter() {
            return new JsonObject().put("type", "RIS_PEER_STATE");
        }
    }

    JsonObject filter();

    default String start() {
        JsonObject data = filter().put("socketOptions", new JsonObject().put("acknowledge", true));
        return new JsonObject().put("type", "ris_subscribe").put("data", data).encode();
    }

    default String end() {
        return new JsonObject()
                .put("type", "ris_unsubscribe")
                .put("data", filter())
                .encode();
    }
}
