package io.ribwatch.wire.attribute;

import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An AS_PATH. Its text is what routers print: {@code (65001) 64501 64510 {64511,64512}}. */
public record AsPath(List<Segment> segments) {
    public static final AsPath EMPTY = new AsPath(List.of());
    public static final long AS_TRANS = 23456;

    public enum Kind {
        SET("{", ",", "}"),
        SEQUENCE("", " ", ""),
        CONFEDERATION_SEQUENCE("(", " ", ")"),
        CONFEDERATION_SET("[", ",", "]");

        private final String open;
        private final String separator;
        private final String close;

        Kind(String open, String separator, String close) {
            this.open = open;
            this.separator = separator;
            this.close = close;
        }

        public boolean isConfederation() {
            return this == CONFEDERATION_SEQUENCE || this == CONFEDERATION_SET;
        }

        public boolean isSet() {
            return this == SET || this == CONFEDERATION_SET;
        }
    }

    public record Segment(Kind kind, List<Long> asns) {
        private int hops() {
            return kind.isConfederation() ? 0 : kind == Kind.SET ? 1 : asns.size();
        }
    }

    /** Reads the attribute's value, with AS numbers of {@code width} bytes. */
    public static AsPath read(ByteReader in, int width) throws MalformedException {
        List<Segment> segments = new ArrayList<>(1);
        while (in.hasMore()) {
            int type = in.u8();
            Kind kind = switch (type) {
                case 1 -> Kind.SET;
                case 2 -> Kind.SEQUENCE;
                case 3 -> Kind.CONFEDERATION_SEQUENCE;
                case 4 -> Kind.CONFEDERATION_SET;
                default -> throw new MalformedException("AS path segment type " + type + " does not exist");
            };
            ByteReader numbers = in.slice(in.u8() * width, "an AS path segment").multipleOf(width);
            List<Long> asns = new ArrayList<>(numbers.remaining() / width);
            while (numbers.hasMore()) {
                asns.add(numbers.unsigned(width));
            }
            segments.add(new Segment(kind, asns));
        }
        return new AsPath(segments);
    }

    /** Reads what {@link #toString} wrote. */
    public static AsPath parse(String text) {
        // By hand, because alerting reads every path of a dump.
        List<Segment> segments = new ArrayList<>(1);
        Kind kind = Kind.SEQUENCE;
        List<Long> asns = new ArrayList<>();
        long number = -1;
        for (int i = 0; i <= text.length(); i++) {
            char next = i < text.length() ? text.charAt(i) : ')';
            if (next >= '0' && next <= '9') {
                number = Math.max(number, 0) * 10 + (next - '0');
                continue;
            }
            if (number >= 0) {
                asns.add(number);
                number = -1;
            }
            if (next != ' ' && next != ',') {
                if (!asns.isEmpty()) {
                    segments.add(new Segment(kind, asns));
                    asns = new ArrayList<>();
                }
                kind = switch (next) {
                    case '{' -> Kind.SET;
                    case '(' -> Kind.CONFEDERATION_SEQUENCE;
                    case '[' -> Kind.CONFEDERATION_SET;
                    default -> Kind.SEQUENCE;
                };
            }
        }
        return new AsPath(segments);
    }

    /**
     * The origin AS of RFC 6811: none after an AS_SET, and {@code localAsn} for a path that never left the AS or its
     * confederation.
     */
    public @Nullable Long origin(@Nullable Long localAsn) {
        if (segments.isEmpty()) {
            return localAsn;
        }
        Segment last = segments.get(segments.size() - 1);
        return switch (last.kind) {
            case SEQUENCE -> last.asns.get(last.asns.size() - 1);
            case SET -> null;
            case CONFEDERATION_SEQUENCE, CONFEDERATION_SET -> localAsn;
        };
    }

    public boolean hasConfederation() {
        return segments.stream().anyMatch(segment -> segment.kind.isConfederation());
    }

    boolean contains(long asn) {
        return segments.stream().anyMatch(segment -> segment.asns.contains(asn));
    }

    /** Replaces this path's tail with an AS4_PATH, by RFC 6793 section 4.2.3. */
    AsPath merge(AsPath as4Path) {
        int keep = hops() - as4Path.hops();
        if (keep < 0) {
            return this;
        }
        List<Segment> merged = new ArrayList<>();
        for (Segment segment : segments) {
            if (segment.hops() > keep) {
                if (keep > 0) {
                    merged.add(new Segment(segment.kind, segment.asns.subList(0, keep)));
                }
                break;
            }
            merged.add(segment);
            keep -= segment.hops();
        }
        as4Path.segments.stream()
                .filter(segment -> !segment.kind.isConfederation())
                .forEach(merged::add);
        return new AsPath(merged);
    }

    private int hops() {
        return segments.stream().mapToInt(Segment::hops).sum();
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder();
        for (Segment segment : segments) {
            text.append(text.isEmpty() ? "" : " ").append(segment.kind.open);
            for (int i = 0; i < segment.asns.size(); i++) {
                text.append(i == 0 ? "" : segment.kind.separator)
                        .append(segment.asns.get(i).longValue());
            }
            text.append(segment.kind.close);
        }
        return text.toString();
    }
}
