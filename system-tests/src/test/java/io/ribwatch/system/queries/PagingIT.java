package io.ribwatch.system.queries;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.system.stack.Sizes;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.bmp.BmpWriter;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Pages through a large table while the router keeps changing it. */
class PagingIT {
    private static final int ROUTES = Sizes.routes(100_000);
    private static final int PER_UPDATE = 5;
    private static final BmpWriter PEER = BmpWriter.peer("198.51.100.1", 64501);
    private static final String PAGE = "/routes?router=paging&limit=" + Math.min(10_000, ROUTES / 20);

    @Test
    void eachUnchangedRouteAppearsExactlyOnce() throws Exception {
        Api api = TestStack.shared().api;
        try (Router router = TestStack.shared().router("paging").up(PEER)) {
            for (int first = 0; first < ROUTES; first += PER_UPDATE) {
                router.announce(
                        PEER,
                        4_200_000_000L + first / PER_UPDATE % 50_000,
                        IntStream.range(first, Math.min(ROUTES, first + PER_UPDATE))
                                .mapToObj(n -> prefix(n, 24))
                                .toArray(String[]::new));
            }
            router.endOfRib(PEER);
            api.awaitTables("paging", "198.51.100.1 in-pre ipv4-unicast synced " + ROUTES);

            JsonNode histogram = api.get("/stats/prefix-lengths?router=paging");
            assertThat(histogram.get("sampled").asBoolean()).isEqualTo(ROUTES > 50_000);
            assertThat(Api.line(histogram, "items/0/length", "items/0/routes")).isEqualTo("24 " + ROUTES);

            Random random = new Random(1);
            Set<String> changed = new HashSet<>();
            Set<String> seen = new HashSet<>();
            for (JsonNode page = api.get(PAGE);
                    ;
                    page = api.get(PAGE + "&cursor=" + page.get("next").asText())) {
                page.get("items")
                        .forEach(
                                route -> assertThat(seen.add(route.get("prefix").asText()))
                                        .isTrue());
                if (page.get("next").isNull()) {
                    break;
                }
                String added = "";
                for (int i = 0; i < 50; i++) {
                    String withdrawn = prefix(random.nextInt(ROUTES), 24);
                    String updated = prefix(random.nextInt(ROUTES), 24);
                    added = prefix(random.nextInt(ROUTES), 25);
                    router.withdraw(PEER, withdrawn).announce(PEER, 64740, updated, added);
                    changed.addAll(List.of(withdrawn, updated));
                }
                String last = "/routes?router=paging&prefix=" + added;
                Wait.until(() -> assertThat(api.list(last)).isNotEmpty());
            }
            assertThat(IntStream.range(0, ROUTES)
                            .mapToObj(n -> prefix(n, 24))
                            .filter(prefix -> !changed.contains(prefix) && !seen.contains(prefix))
                            .limit(10))
                    .isEmpty();
        }
    }

    private static String prefix(int n, int length) {
        return (16 + (n >> 16)) + "." + ((n >> 8) & 255) + "." + (n & 255) + ".0/" + length;
    }
}
