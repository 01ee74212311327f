package io.ribwatch.alerting.outside;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.ribwatch.wire.net.IpAddress;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What RIS Live sends. */
sealed interface RisMessage {
    ObjectMapper JSON = new ObjectMapper();

    /** A collector calls itself rrc00 or rrc00.ripe.net. */
    Pattern HOST = Pattern.compile("([\\w-]{1,63})(\\..*)?");

    /** @param time the collector's, in microseconds */
    record Routes(RisPeer peer, long asn, long time, RisUpdate update) implements RisMessage {}

    record PeerDown(RisPeer peer, long time) implements RisMessage {}

    record Subscribed() implements RisMessage {}

    record Refusal(String text) implements RisMessage {}

    /** A pong, or a kind of message that changes no route. */
    record Other() implements RisMessage {}

    /** @param peer whose message it was, if that much can be read */
    record Malformed(@Nullable RisPeer peer, String cause) implements RisMessage {}

    static RisMessage parse(String text) {
        JsonNode message;
        try {
            message = JSON.readTree(text);
        } catch (JsonProcessingException e) {
            return new Malformed(null, "it is not JSON");
        }
        JsonNode data = message.path("data");
        return switch (message.path("type").asText()) {
            case "ris_message" -> ofPeer(data);
            case "ris_subscribe_ok" -> new Subscribed();
            case "ris_error" -> new Refusal(data.path("message").asText());
            case "" -> new Malformed(null, "it has no type, or is too long");
            default -> new Other();
        };
    }

    private static RisMessage ofPeer(JsonNode data) {
        RisPeer peer = null;
        try {
            Matcher host = HOST.matcher(data.path("host").asText());
            if (!host.matches()) {
                throw new IllegalArgumentException("it names no collector");
            }
            peer = new RisPeer(
                    host.group(1).toLowerCase(Locale.ROOT),
                    IpAddress.parse(data.path("peer").asText()));
            long time = Math.round(data.path("timestamp").asDouble() * 1e6);
            // It is kept as data only, and must fit a column.
            time = time > 0 && time < 1L << 52 ? time : 0;
            return switch (data.path("type").asText()) {
                case "UPDATE" ->
                    new Routes(peer, RisUpdate.unsigned(data.path("peer_asn"), 32), time, RisUpdate.read(data));
                // The schema has the first name, and the service sends the second.
                case "RIS_PEER_STATE", "STATE" ->
                    data.path("state").asText().equals("down") ? new PeerDown(peer, time) : new Other();
                default -> new Other();
            };
        } catch (IllegalArgumentException e) {
            return new Malformed(peer, String.valueOf(e.getMessage()));
        }
    }
}
