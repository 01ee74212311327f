package io.ribwatch.wire.nlri;

import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** Reads a flow component's operators as alternatives, each one or more terms joined by {@code &}. */
enum FlowOperators {
    NUMBER,
    PROTOCOL,
    TCP_FLAGS,
    FRAGMENT;

    private static final int LAST = 0x80;
    private static final int AND = 0x40;
    private static final List<String> COMPARISONS = List.of("false", "=", ">", ">=", "<", "<=", "!=", "true");
    private static final List<String> BIT_TESTS = List.of("any", "all", "none", "not-all");
    private static final List<String> TCP_BITS = List.of("fin", "syn", "rst", "push", "ack", "urg", "ece", "cwr");
    private static final List<String> FRAGMENT_BITS =
            List.of("dont-fragment", "is-fragment", "first-fragment", "last-fragment");
    private static final Map<Long, String> PROTOCOLS = Map.of(
            1L, "icmp", 2L, "igmp", 6L, "tcp", 17L, "udp", 47L, "gre", 50L, "esp", 51L, "ah", 58L, "icmpv6", 89L,
            "ospf", 132L, "sctp");

    List<String> read(ByteReader in) throws MalformedException {
        List<StringJoiner> alternatives = new ArrayList<>();
        int operator;
        do {
            operator = in.u8();
            if (alternatives.isEmpty() || (operator & AND) == 0) {
                alternatives.add(new StringJoiner("&"));
            }
            long value = in.unsigned(1 << ((operator >> 4) & 3));
            alternatives.get(alternatives.size() - 1).add(term(operator, value));
        } while ((operator & LAST) == 0);
        return alternatives.stream().map(StringJoiner::toString).toList();
    }

    private String term(int operator, long value) {
        return switch (this) {
            case NUMBER -> comparison(operator, Long.toUnsignedString(value));
            case PROTOCOL -> comparison(operator, PROTOCOLS.getOrDefault(value, Long.toUnsignedString(value)));
            case TCP_FLAGS -> bitTest(operator, value, TCP_BITS);
            case FRAGMENT -> bitTest(operator, value, FRAGMENT_BITS);
        };
    }

    private static String comparison(int operator, String value) {
        int relation = operator & 7;
        return COMPARISONS.get(relation) + (relation == 0 || relation == 7 ? "" : value);
    }

    private static String bitTest(int operator, long value, List<String> names) {
        StringJoiner bits = new StringJoiner("+", BIT_TESTS.get(operator & 3) + "(", ")");
        for (int bit = 0; bit < names.size(); bit++) {
            if (((value >>> bit) & 1) != 0) {
                bits.add(names.get(bit));
            }
        }
        long unnamed = value & (-1L << names.size());
        return (unnamed == 0 ? bits : bits.add("0x" + Long.toHexString(unnamed))).toString();
    }
}
