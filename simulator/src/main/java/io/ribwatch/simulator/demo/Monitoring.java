package io.ribwatch.simulator.demo;

import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.net.Prefix;
import io.ribwatch.wire.update.UpdateWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Tables, changes and counts as BMP messages. */
final class Monitoring {
    static final int REJECTED = 0;
    static final int IN_ROUTES = 7;
    static final int LOC_RIB_ROUTES = 8;
    static final int IN_POST_ROUTES = 20;
    private static final int STATISTICS_REPORT = 1;

    private Monitoring() {}

    /** Routes with equal attributes share an UPDATE. No origin has more prefixes than one can hold. */
    static void table(BmpWriter writer, Map<Prefix, Attributes> routes, List<Family> families, Consumer<byte[]> out) {
        Map<Attributes, List<Prefix>> groups = new LinkedHashMap<>();
        routes.forEach((prefix, route) ->
                groups.computeIfAbsent(route, first -> new ArrayList<>()).add(prefix));
        groups.forEach((route, prefixes) -> out.accept(writer.monitor(route.announce(prefixes))));
        families.forEach(family -> out.accept(writer.monitor(UpdateWriter.endOfRib(family))));
    }

    static void change(
            BmpWriter writer,
            Prefix prefix,
            @Nullable Attributes before,
            @Nullable Attributes after,
            Consumer<byte[]> out) {
        if (!Objects.equals(before, after)) {
            out.accept(writer.monitor(
                    after == null
                            ? new UpdateWriter().withdraw(prefix.toString()).toBytes()
                            : after.announce(List.of(prefix))));
        }
    }

    /** @param values by type */
    static byte[] statistics(BmpWriter writer, Map<Integer, Integer> values) {
        ByteWriter report = new ByteWriter().u32(values.size());
        new TreeMap<>(values)
                .forEach((type, value) -> report.tlv(
                        type,
                        new ByteWriter()
                                .unsigned(value, type == REJECTED ? 4 : 8)
                                .toBytes()));
        return writer.message(STATISTICS_REPORT, report.toBytes());
    }
}
