package io.ribwatch.system.mrt;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Needs;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.net.Prefix;
import java.io.BufferedReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** RIBs in one form, whoever read them: from "peer|prefix|path ID" to the columns that {@code bgpdump -m} prints. */
final class Ribs {
    private static final String STORED = """
            SELECT concat_ws('|', host(p.address), text(v.prefix),
                    CASE WHEN v.key = '' THEN 0 ELSE ('x' || encode(v.key, 'hex'))::bit(32)::bigint END)
                || '=' || concat_ws('|', p.asn, a.as_path, coalesce(upper(a.origin), 'INCOMPLETE'), coalesce(host(a.next_hop), '255.255.255.255'),
                    coalesce(a.local_pref, 0), coalesce(a.med, 0), coalesce(a.communities, ''), CASE WHEN a.atomic_aggregate THEN 'AG' ELSE 'NAG' END,
                    concat_ws(' ', a.aggregator_asn, host(a.aggregator_address)))
            FROM router r JOIN peer p ON p.router_id = r.id JOIN rib_table t ON t.peer_id = p.id
                JOIN rib_route v ON v.table_id = t.id JOIN rib_attributes a ON a.id = v.attributes
            WHERE r.name = '%s'
            """;

    private Ribs() {}

    static Map<String, String> stored(TestStack stack, String router) throws Exception {
        return stack.database().column(STORED.formatted(router)).stream()
                .map(line -> line.split("=", 2))
                .collect(Collectors.toMap(sides -> sides[0], sides -> sides[1]));
    }

    static Map<String, String> byBgpdump(Path file) throws Exception {
        return byBgpdump(Map.of(), file);
    }

    /** What is left of a RIB after bgpdump's lines for the file. */
    static Map<String, String> byBgpdump(Map<String, String> before, Path file) throws Exception {
        Map<String, String> rib = new HashMap<>(before);
        Process dump = new ProcessBuilder(Needs.program("bgpdump"), "-m", file.toString())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        try (BufferedReader lines = dump.inputReader()) {
            lines.lines().forEach(line -> apply(new ArrayList<>(List.of(line.split("\\|", -1))), rib));
        }
        assertThat(dump.waitFor()).isZero();
        return rib;
    }

    private static void apply(List<String> fields, Map<String, String> rib) {
        String peer = IpAddress.parse(fields.get(3)) + "|";
        if (fields.get(2).equals("STATE")) {
            if (fields.get(5).equals("6")) {
                rib.keySet().removeIf(route -> route.startsWith(peer));
            }
            return;
        }
        String route =
                peer + Prefix.parse(fields.get(5)) + "|" + (fields.get(0).endsWith("_AP") ? fields.remove(6) : "0");
        if (fields.get(2).equals("W")) {
            rib.remove(route);
            return;
        }
        fields.set(8, IpAddress.parse(fields.get(8)).toString());
        fields.set(
                11,
                fields.get(11)
                        .replace("no-export", "65535:65281")
                        .replace("no-advertise", "65535:65282")
                        .replace("local-AS", "65535:65283"));
        rib.put(route, fields.get(4) + "|" + String.join("|", fields.subList(6, 14)));
    }

    /** Route by route, naming only the first that differ. */
    static void assertSame(Map<String, String> actual, Map<String, String> expected) {
        assertThat(Stream.concat(expected.keySet().stream(), actual.keySet().stream())
                        .filter(route -> !Objects.equals(actual.get(route), expected.get(route)))
                        .limit(10)
                        .map(route -> route + " is " + actual.get(route) + ", not " + expected.get(route)))
                .isEmpty();
        assertThat(expected).isNotEmpty();
    }
}
