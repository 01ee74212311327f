package io.ribwatch.rpkisync.sources;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RtrVersionsTest {
    private static final Instant NOW = Instant.parse("2026-01-05T10:00:00Z");

    private enum Reply {
        ANSWER,
        REFUSAL,
        HANG_UP
    }

    private RtrVersions versions = new RtrVersions();

    /** The versions that are asked for until one is settled for, with a bar for each failure and its pause. */
    private String negotiate(IntFunction<Reply> cache) {
        StringBuilder asked = new StringBuilder();
        versions.begin();
        while (true) {
            int version = versions.asking();
            asked.append(version);
            Reply reply = cache.apply(version);
            if (reply == Reply.ANSWER) {
                if (versions.settleFor(version, NOW)) {
                    return asked.toString();
                }
            } else if (!(reply == Reply.REFUSAL ? versions.stepDown() : versions.stepDownAfterHangUp())) {
                asked.append('|');
                versions.begin();
            }
        }
    }

    private static IntFunction<Reply> upTo(int highest, Reply otherwise) {
        return version -> version <= highest ? Reply.ANSWER : otherwise;
    }

    private static IntFunction<Reply> restarting(int hangUps) {
        int[] left = {hangUps};
        return version -> left[0]-- > 0 ? Reply.HANG_UP : Reply.ANSWER;
    }

    @Test
    void noNumberOfHangUpsInARestartCostsTheHighestVersion() {
        for (int hangUps = 0; hangUps < 20; hangUps++) {
            versions = new RtrVersions();
            assertThat(negotiate(restarting(hangUps)))
                    .as("at the first contact")
                    .endsWith("2");
            assertThat(negotiate(restarting(hangUps))).as("later").endsWith("2");
            assertThat(versions.recheckAt()).isEqualTo(Instant.MAX);
        }
    }

    @Test
    void aVersionThatWorkedIsRetriedAtEachRestart() {
        negotiate(restarting(0));

        assertThat(negotiate(restarting(5))).isEqualTo("2|2|2|2|2|2");
        assertThat(negotiate(restarting(1))).isEqualTo("2|2");
    }

    @Test
    void aDowngradedCacheThatSaysSoIsBelievedAtOnce() {
        negotiate(restarting(0));

        assertThat(negotiate(upTo(1, Reply.REFUSAL))).isEqualTo("21");
        assertThat(versions.recheckAt()).isEqualTo(Instant.MAX);
    }

    @Test
    void aDowngradedCacheThatHangsUpIsBelievedInTheEndAndItsUpgradeIsSeen() {
        negotiate(restarting(0));

        assertThat(negotiate(upTo(0, Reply.HANG_UP))).isEqualTo("2|2|2|2|2|210210");
        assertThat(negotiate(upTo(0, Reply.HANG_UP))).isEqualTo("210210");
        assertThat(negotiate(upTo(2, Reply.HANG_UP))).isEqualTo("2");
    }

    @Test
    void aVersionThatRestsOnHangUpsIsCheckedAtGrowingIntervals() {
        List<Long> seconds = new ArrayList<>();
        IntStream.range(0, 9).forEach(n -> {
            negotiate(upTo(1, Reply.HANG_UP));
            seconds.add(Duration.between(NOW, versions.recheckAt()).toSeconds());
        });

        assertThat(seconds).containsExactly(30L, 60L, 120L, 240L, 480L, 960L, 1920L, 3600L, 3600L);
    }
}
