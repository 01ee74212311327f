package io.ribwatch.wire.attribute;

import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.net.IpAddress;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The attributes of an UPDATE, less its next hop, which belongs to a family.
 *
 * @param digest covers every attribute kept, known or not, whatever their order, flags and AS width on the wire
 * @param other the rarer attributes, as a tree of maps, lists, strings, numbers and booleans
 * @param verbatim the {@link VerbatimAttributes} in hex, by type code
 */
@SuppressWarnings("ArrayRecordComponent") // Compared by digest, never by equals.
public record PathAttributes(
        byte[] digest,
        @Nullable String origin,
        AsPath asPath,
        @Nullable Long med,
        @Nullable Long localPref,
        boolean atomicAggregate,
        @Nullable Aggregator aggregator,
        List<String> communities,
        List<String> extendedCommunities,
        List<String> largeCommunities,
        @Nullable IpAddress originatorId,
        List<String> clusterList,
        Map<String, Object> other,
        Map<Integer, String> verbatim) {

    public record Aggregator(long asn, IpAddress address) {
        static Aggregator read(ByteReader in) throws MalformedException {
            return new Aggregator(in.remaining() == 6 ? in.u16() : in.exactly(8).u32(), IpAddress.readV4(in));
        }
    }
}
