package io.ribwatch.wire.attribute;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The path attributes that are decoded, each with what a malformed one costs (RFC 7606 and each one's own RFC). */
public enum AttributeType {
    ORIGIN(1, true),
    AS_PATH(2, true),
    NEXT_HOP(3, true),
    MULTI_EXIT_DISC(4, true),
    LOCAL_PREF(5, true),
    ATOMIC_AGGREGATE(6, false),
    AGGREGATOR(7, false),
    COMMUNITIES(8, true),
    ORIGINATOR_ID(9, true),
    CLUSTER_LIST(10, true),
    MP_REACH_NLRI(14, true),
    MP_UNREACH_NLRI(15, true),
    EXTENDED_COMMUNITIES(16, true),
    AS4_PATH(17, false),
    AS4_AGGREGATOR(18, false),
    AIGP(26, false),
    LARGE_COMMUNITIES(32, true),
    ONLY_TO_CUSTOMER(35, true);

    private static final Map<Integer, AttributeType> BY_CODE =
            Arrays.stream(values()).collect(Collectors.toMap(AttributeType::code, type -> type));

    private final int code;
    private final boolean withdrawsIfMalformed;

    AttributeType(int code, boolean withdrawsIfMalformed) {
        this.code = code;
        this.withdrawsIfMalformed = withdrawsIfMalformed;
    }

    public static @Nullable AttributeType of(int code) {
        return BY_CODE.get(code);
    }

    public int code() {
        return code;
    }

    /** True for treat-as-withdraw, false for attribute discard. */
    boolean withdrawsIfMalformed() {
        return withdrawsIfMalformed;
    }
}
