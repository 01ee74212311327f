package io.ribwatch.system.rpki;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.system.stack.Programs;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Needs;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.bgp.BgpMessage;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.mrt.Bgp4mp;
import io.ribwatch.wire.mrt.MrtReader;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.junit.jupiter.api.Test;

abstract class RealDataStory {
    private static final int ROUTES = 100_000;
    private static final Pattern EXPIRES = Pattern.compile(", \"expires\": \\d+");
    private static final Pattern ANSWER = Pattern.compile("(?m)^(\\S+ \\d+ \\d+)\\|.*\\|([012])$");
    private static final List<String> RTRLIB_STATES = List.of("valid", "not-found", "invalid");

    private final RpkiStack rpki;
    private final Api api;

    RealDataStory(RpkiStack rpki) {
        this.rpki = rpki;
        api = rpki.stack().api;
    }

    @Test
    void verdictsEqualRtrlibsAndTheNextExportIsADifference() throws Exception {
        String rov = Needs.program("rpki-rov");
        Path updates = Needs.sharedData("mrt/updates-et-header-2015.gz");
        Path second = Needs.sharedData("rpki/rpki-client-20250720T100145Z.json.bz2");
        Path export = rpki.file().resolveSibling("export.json");
        unpack(Needs.sharedData("rpki/rpki-client-20250720T093135Z.json.bz2"), export);
        try (StayRtr cache = StayRtr.serve(export, rpki.cachePort());
                Router router = rpki.stack().router("real")) {

            unpack(second, export);
            Wait.until(() -> assertThat(rpki.status().get("vrps").asLong()).isEqualTo(723_521));
            replay(updates, router);
            Wait.until(() -> assertThat(api.tables("real")).anyMatch(table -> table.contains("ipv4-unicast synced")));

            Map<String, String> ours = verdicts("");
            assertThat(ours).hasSizeGreaterThanOrEqualTo(ROUTES).containsValues("valid", "invalid", "not-found");
            // rpki-rov gives up, without an answer, on a cache that is slow to send its set.
            Map<String, String> theirs = new HashMap<>();
            Wait.until(() -> {
                theirs.putAll(rtrlib(rov, ours.keySet()));
                assertThat(theirs).isNotEmpty();
            });
            assertThat(ours.keySet().stream()
                            .filter(route -> !Objects.equals(ours.get(route), theirs.get(route)))
                            .limit(20))
                    .isEmpty();
            ours.values().removeIf(state -> !state.equals("invalid"));
            assertThat(verdicts("&rpki=invalid")).isEqualTo(ours);

            String changes = "/rpki/changes?from=" + Instant.now();
            cache.reload();
            Wait.until(() -> assertThat(api.list(changes)).isNotEmpty());
            assertThat(api.fields(changes, "change").stream()
                            .collect(Collectors.groupingBy(change -> change, Collectors.counting())))
                    .isEqualTo(Map.of("added", 9L, "removed", 6L));
        } finally {
            Files.delete(export);
        }
    }

    /** StayRTR drops what has expired, as all of these have. */
    private static void unpack(Path packed, Path export) throws IOException {
        try (BufferedReader in = new BufferedReader(new InputStreamReader(
                        new BZip2CompressorInputStream(new BufferedInputStream(Files.newInputStream(packed)), true),
                        UTF_8));
                Writer out = Files.newBufferedWriter(export)) {
            for (String line = in.readLine(); line != null; line = in.readLine()) {
                out.write(EXPIRES.matcher(line).replaceAll(""));
                out.write('\n');
            }
        }
    }

    /** Sends a few more than {@link #ROUTES} announcements, because some repeat a prefix. */
    private static void replay(Path updates, Router router) throws Exception {
        try (InputStream in = new BufferedInputStream(new GZIPInputStream(Files.newInputStream(updates)))) {
            MrtReader mrt = new MrtReader(in);
            Bgp4mp.Message entry = requireNonNull(Bgp4mp.nextUpdate(mrt));
            BmpWriter peer = BmpWriter.peer(
                    entry.peer().address().toString(), entry.peer().asn());
            router.up(peer);
            for (int sent = 0; sent < ROUTES + 100; entry = requireNonNull(Bgp4mp.nextUpdate(mrt))) {
                router.send(peer.monitor(entry.update()));
                sent += announced(entry.update());
            }
            router.endOfRib(peer);
        }
    }

    private static int announced(byte[] update) throws MalformedException {
        ByteReader in = new ByteReader(update, "an UPDATE");
        in.skip(BgpMessage.HEADER_BYTES);
        in.skip(in.u16());
        in.skip(in.u16());
        int prefixes = 0;
        for (; in.hasMore(); prefixes++) {
            in.skip((in.u8() + 7) / 8);
        }
        return prefixes;
    }

    /** By address, length and origin, as rpki-rov takes a route. No origin is AS 0, which never matches either. */
    private Map<String, String> verdicts(String filter) {
        Map<String, String> verdicts = new HashMap<>();
        String first = "/routes?router=real&family=ipv4-unicast&limit=10000" + filter;
        for (JsonNode page = api.get(first);
                ;
                page = api.get(first + "&cursor=" + page.get("next").asText())) {
            for (JsonNode route : page.get("items")) {
                verdicts.put(
                        route.get("prefix").asText().replace('/', ' ') + " "
                                + route.get("origin_asn").asLong(0),
                        route.get("rpki").asText());
            }
            if (page.get("next").isNull()) {
                return verdicts;
            }
        }
    }

    private Map<String, String> rtrlib(String rov, Set<String> routes) throws Exception {
        Path questions = Files.write(rpki.file().resolveSibling("routes.txt"), routes);
        String answers = Programs.attempt(List.of(
                        "sh",
                        "-c",
                        "exec nice -n -10 \"$0\" 127.0.0.1 \"$1\" <\"$2\" 2>/dev/null",
                        rov,
                        Integer.toString(rpki.cachePort()),
                        questions.toString()))
                .output();
        return ANSWER.matcher(answers)
                .results()
                .collect(Collectors.toMap(
                        answer -> answer.group(1), answer -> RTRLIB_STATES.get(Integer.parseInt(answer.group(2)))));
    }
}
