package io.ribwatch.writer.rib;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.protobuf.ByteString;
import io.ribwatch.wire.bytes.Digest;
import java.nio.ByteBuffer;
import java.util.UUID;

/**
 * What a route's row holds.
 *
 * @param detail JSON, or empty
 */
public record Version(long since, UUID attributes, String detail, int generation) {
    private static final ObjectMapper JSON =
            new ObjectMapper().enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS);

    boolean says(UUID otherAttributes, String otherDetail) {
        return attributes.equals(otherAttributes) && (detail.equals(otherDetail) || isSameJson(detail, otherDetail));
    }

    Version in(int otherGeneration) {
        return new Version(since, attributes, detail, otherGeneration);
    }

    /** PostgreSQL gives JSON back with other spacing, key order and number forms. */
    private static boolean isSameJson(String left, String right) {
        try {
            return JSON.readTree(left).equals(Version::compareLeaves, JSON.readTree(right));
        } catch (JsonProcessingException e) {
            throw new IllegalArgumentException("a route's detail is not JSON: " + e.getOriginalMessage(), e);
        }
    }

    private static int compareLeaves(JsonNode left, JsonNode right) {
        if (left.isNumber() && right.isNumber()) {
            return left.decimalValue().compareTo(right.decimalValue());
        }
        return left.equals(right) ? 0 : 1;
    }

    static UUID attributeId(ByteString id) {
        if (id.size() != Digest.BYTES) {
            throw new IllegalArgumentException(
                    "an attribute set's ID has " + id.size() + " bytes, not " + Digest.BYTES);
        }
        ByteBuffer bytes = id.asReadOnlyByteBuffer();
        return new UUID(bytes.getLong(), bytes.getLong());
    }

    ByteString attributeIdBytes() {
        return ByteString.copyFrom(ByteBuffer.allocate(Digest.BYTES)
                .putLong(attributes.getMostSignificantBits())
                .putLong(attributes.getLeastSignificantBits())
                .array());
    }
}
