package io.ribwatch.wire.attribute;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The path attributes that are decoded, each with what a malformed one costs (RFC 7606 and each one's own RFC). */
public enum AttributeType {
    ORIGIN(1, 0x40, true),
    AS_PATH(2, 0x40, true),
    NEXT_HOP(3, 0x40, true),
    MULTI_EXIT_DISC(4, 0x80, true),
    LOCAL_PREF(5, 0x40, true),
    ATOMIC_AGGREGATE(6, 0x40, false),
    AGGREGATOR(7, 0xc0, false),
    COMMUNITIES(8, 0xc0, true),
    ORIGINATOR_ID(9, 0x80, true),
    CLUSTER_LIST(10, 0x80, true),
    MP_REACH_NLRI(14, 0x80, true),
    MP_UNREACH_NLRI(15, 0x80, true),
    EXTENDED_COMMUNITIES(16, 0xc0, true),
    AS4_PATH(17, 0xc0, false),
    AS4_AGGREGATOR(18, 0xc0, false),
    PMSI_TUNNEL(22, 0xc0, true),
    TUNNEL_ENCAPSULATION(23, 0xc0, true),
    IPV6_EXTENDED_COMMUNITIES(25, 0xc0, true),
    AIGP(26, 0x80, false),
    LINK_STATE(29, 0x80, false),
    LARGE_COMMUNITIES(32, 0xc0, true),
    ONLY_TO_CUSTOMER(35, 0xc0, true),
    PREFIX_SID(40, 0xc0, false);

    static final int AIGP_METRIC_TLV = 1;

    private static final Map<Integer, AttributeType> BY_CODE =
            Arrays.stream(values()).collect(Collectors.toMap(AttributeType::code, type -> type));

    private final int code;
    private final int flags;
    private final boolean withdrawsIfMalformed;

    AttributeType(int code, int flags, boolean withdrawsIfMalformed) {
        this.code = code;
        this.flags = flags;
        this.withdrawsIfMalformed = withdrawsIfMalformed;
    }

    public static @Nullable AttributeType of(int code) {
        return BY_CODE.get(code);
    }

    public int code() {
        return code;
    }

    /** The Optional and Transitive bits that the type must have. */
    public int flags() {
        return flags;
    }

    /**
     * True for treat-as-withdraw, false for attribute discard. What has a meaning only within an AS is discarded from an
     * external peer, whatever it holds.
     */
    boolean withdrawsIfMalformed(boolean external) {
        return withdrawsIfMalformed
                && !(external && (this == LOCAL_PREF || this == ORIGINATOR_ID || this == CLUSTER_LIST));
    }
}
