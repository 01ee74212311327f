package io.ribwatch.rib.rules;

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

    boolean says(UUID otherAttributes, String otherDetail) {
        return attributes.equals(otherAttributes) && Json.same(detail, otherDetail);
    }

    Version in(int otherGeneration) {
        return otherGeneration == generation ? this : new Version(since, attributes, detail, otherGeneration);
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
