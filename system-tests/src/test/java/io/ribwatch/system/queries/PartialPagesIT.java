package io.ribwatch.system.queries;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.system.stack.Sidecar;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.bmp.BmpWriter;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A second API has no time to search, so each of its pages ends after one step. Two peers have the same 400 prefixes, all
 * of which have changed their origin. Five of them now have a rare origin, which is another for each peer.
 */
class PartialPagesIT {
    private static final BmpWriter FIRST = BmpWriter.peer("198.51.100.1", 64501);
    private static final BmpWriter SECOND = BmpWriter.peer("198.51.100.2", 64502);
    private static final int PREFIXES = 400;
    private static final IntPredicate RARE = n -> n % 97 == 0;
    private static final int LIMIT = 4;
    private static final String[] FIELDS = {"time", "peer", "prefix", "origin_asn", "after/origin_asn"};

    private static Api patient;
    private static Sidecar hurried;
    private static Instant rareAnnounced;

    @BeforeAll
    static void reportRoutesAndStartTheSecondApi() throws IOException {
        TestStack stack = TestStack.shared();
        patient = stack.api;
        hurried = Sidecar.launch(stack, "query-api", Map.of("RIBWATCH_API_SEARCH_TIME", "0s"));
        try (Router router = stack.router("partial")) {
            for (BmpWriter peer : List.of(FIRST, SECOND)) {
                router.up(peer).announce(peer, 64640, prefixes(n -> true)).endOfRib(peer);
            }
            router.announce(FIRST, 700_001, prefixes(RARE)).announce(SECOND, 700_002, prefixes(RARE));
            Wait.until(() -> assertThat(patient.list("/history?router=partial")).hasSize(10));
            rareAnnounced = Instant.now();
            for (BmpWriter peer : List.of(FIRST, SECOND)) {
                router.announce(peer, 64641, prefixes(RARE.negate()));
            }
            Wait.until(() -> assertThat(patient.list("/history?router=partial")).hasSize(2 * PREFIXES));
        }
        hurried.awaitReady();
    }

    @AfterAll
    static void stop() {
        if (hurried != null) {
            hurried.close();
        }
    }

    /** The path names no whole AS, so no index can help. The range keeps the prefixes of other tests from being read. */
    @ParameterizedTest
    @CsvSource(textBlock = """
            /routes?as_path=_7000&RANGE
            /routes?as_path=_7000&RANGE&at=EARLIER
            /history?as_path=_7000
            /prefixes?multiple_origins=true&RANGE
            """)
    void theCursorsOfPartialPagesLeadThroughTheWholeAnswer(String question) {
        String search = question.replace("RANGE", "prefix=100.112.0.0/15&match=covered")
                        .replace("EARLIER", rareAnnounced.toString())
                + "&router=partial";
        List<String> whole = patient.fields(search, FIELDS);
        assertThat(whole).hasSize(10);

        List<JsonNode> pages = pages(search + "&limit=" + LIMIT);

        assertThat(pages.stream()
                        .flatMap(page -> page.get("items").valueStream())
                        .map(item -> Api.line(item, FIELDS)))
                .containsExactlyElementsOf(whole);
        assertThat(pages).anyMatch(page -> isPartial(page) && page.get("items").isEmpty());
        assertThat(pages.subList(0, pages.size() - 1))
                .as("a page before the last is full, or says that it is not")
                .allMatch(page -> isPartial(page) || page.get("items").size() == LIMIT);
        assertThat(isPartial(pages.get(pages.size() - 1))).isFalse();
    }

    private static List<JsonNode> pages(String search) {
        JsonNode page = hurried.http().get(search);
        List<JsonNode> pages = new ArrayList<>(List.of(page));
        while (page.hasNonNull("next")) {
            assertThat(pages.size()).as("each page makes progress").isLessThan(2 * PREFIXES);
            page = hurried.http().get(search + "&cursor=" + page.get("next").asText());
            pages.add(page);
        }
        return pages;
    }

    private static boolean isPartial(JsonNode page) {
        return page.get("partial").asBoolean();
    }

    private static String[] prefixes(IntPredicate chosen) {
        return IntStream.range(0, PREFIXES)
                .filter(chosen)
                .mapToObj(n -> "100." + (112 + n / 256) + "." + n % 256 + ".0/24")
                .toArray(String[]::new);
    }
}
