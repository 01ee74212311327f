package io.ribwatch.system.rpki;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Wait;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

abstract class FaultStory {
    private static final String VALIDITY = "/rpki/validity?prefix=10.60.0.0/24&asn=64510";

    private final RpkiStack rpki;
    private final Api api;

    FaultStory(RpkiStack rpki) {
        this.rpki = rpki;
        api = rpki.stack().api;
    }

    private static Roas roas(int count) {
        return Roas.of(IntStream.range(0, count)
                .mapToObj(n -> "10.60." + n + ".0/24 24 64510")
                .toArray(String[]::new));
    }

    @Test
    void anEmptyOrShrunkenSetIsRefusedUntilItIsAccepted() throws Exception {
        rpki.publish(roas(30));
        assertThat(accept("")).isEqualTo(409);

        String empty = awaitRefusal(roas(0), "no VRPs");
        String shrunken = awaitRefusal(roas(5), "5 of 30");
        assertThat(accept("?id=" + empty)).isEqualTo(409);
        assertThat(accept("?id=" + shrunken)).isEqualTo(202);
        rpki.await(roas(5));
        Wait.until(() -> assertThat(rpki.status().get("refused").isNull()).isTrue());

        rpki.publish(roas(30));
        awaitRefusal(roas(0), "no VRPs");
        assertThat(accept("")).isEqualTo(202);
        rpki.await(roas(0));
        assertThat(api.get(VALIDITY).get("state").asText()).isEqualTo("not-found");

        // An acceptance is for one occasion.
        rpki.publish(roas(30));
        awaitRefusal(roas(0), "no VRPs");
        rpki.publish(roas(30));
    }

    @Test
    void restartsAndAHangingCacheChangeNothing() throws Exception {
        Path export = rpki.file().resolveSibling("cache.json");
        roas(31).write(export);
        List<JsonNode> set;
        try (StayRtr cache = StayRtr.serve(export, rpki.cachePort())) {
            Files.deleteIfExists(rpki.file());
            rpki.killSync();
            rpki.await(roas(31));
            roas(32).write(export);
            cache.reload();
            rpki.await(roas(32));
            set = api.list("/rpki/vrps");
        }
        Instant settled = Instant.now();
        rpki.awaitCache("failing");
        assertUnchanged(set, settled);

        try (StayRtr cache = StayRtr.serve(export, rpki.cachePort())) {
            rpki.awaitCache("active");
            assertUnchanged(set, settled);

            cache.hang();
            rpki.killSync();
            assertUnchanged(set, settled);
            rpki.awaitCache("failing");
            assertThat(api.get("/status").get("problems").toString()).contains("rtr://127.0.0.1:" + rpki.cachePort());
            assertUnchanged(set, settled);
        }
    }

    /** A VRP that had left the set for however short a time would have a new {@code since}. */
    private void assertUnchanged(List<JsonNode> set, Instant since) {
        assertThat(api.list("/rpki/vrps")).isEqualTo(set);
        assertThat(api.list("/rpki/changes?from=" + since)).isEmpty();
        assertThat(api.get(VALIDITY).get("state").asText()).isEqualTo("valid");
    }

    private String awaitRefusal(Roas offered, String reason) throws IOException {
        offered.write(rpki.file());
        Wait.until(() -> assertThat(Api.line(rpki.status(), "refused/reason", "vrps"))
                .contains(reason)
                .endsWith(" 30"));
        assertThat(api.get("/status").get("problems").toString()).contains(reason);
        assertThat(api.get(VALIDITY).get("state").asText()).isEqualTo("valid");
        return rpki.status().at("/refused/id").asText();
    }

    private int accept(String query) {
        return api.send("POST", "/api/v1/rpki/accept" + query).statusCode();
    }
}
