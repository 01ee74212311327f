package io.ribwatch.service.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class DeadlinesTest {
    private record Settings(Duration requestTimeout, Duration sendTimeout, Duration idleTimeout, int maxConnections)
            implements HttpSettings {}

    private long nanos;
    private final Deadlines connection = new Deadlines(
            new Settings(Duration.ofSeconds(30), Duration.ofSeconds(60), Duration.ofSeconds(75), 1), () -> nanos);

    private Optional<CloseReason> after(long seconds) {
        nanos += Duration.ofSeconds(seconds).toNanos();
        return connection.missed();
    }

    private void ask() {
        connection.bytesArrived();
        connection.headerEnded();
        connection.requestEnded();
    }

    @Test
    void aByteNowAndThenDoesNotStretchAHeader() {
        assertThat(after(29)).isEmpty();
        connection.bytesArrived();
        assertThat(after(1)).contains(CloseReason.SLOW_REQUEST);
    }

    @Test
    void aBodyEarnsTimeByItsBytes() {
        connection.headerEnded();
        for (int second = 0; second < 300; second++) {
            connection.bodyArrived(8192);
            assertThat(after(1)).isEmpty();
        }
        assertThat(after(29)).isEmpty();
        connection.bodyArrived(1);
        assertThat(after(1)).contains(CloseReason.SLOW_REQUEST);
    }

    @Test
    void aBodyThatTheServiceDoesNotReadIsNotLate() {
        connection.headerEnded();
        assertThat(after(29)).isEmpty();
        connection.readingPaused();
        assertThat(after(29)).isEmpty();
        assertThat(after(1)).contains(CloseReason.SLOW_REQUEST);
    }

    @Test
    void anEarlyRefusalDoesNotExcuseTheRestOfABody() {
        connection.headerEnded();
        assertThat(after(20)).isEmpty();
        connection.answerEnded();
        assertThat(after(10)).contains(CloseReason.SLOW_REQUEST);
    }

    @Test
    void aSlowQueryAndAQuietStreamHaveNoDeadline() {
        ask();
        assertThat(after(3600)).isEmpty();
        connection.sent(0, true);
        connection.sent(100, false);
        assertThat(after(3600)).isEmpty();
        assertThat(connection.isUnused()).isFalse();
    }

    @Test
    void anAnswerMayTakeAnyTimeWhileItMoves() {
        ask();
        connection.answerEnded();
        for (int sent = 0; sent < 100; sent++) {
            connection.sent(sent, true);
            assertThat(after(59)).isEmpty();
        }
        connection.sent(99, true);
        assertThat(after(1)).contains(CloseReason.NOT_READING);
    }

    @Test
    void idlenessCountsFromTheLastByteOfAnAnswer() {
        ask();
        connection.answerEnded();
        connection.sent(0, true);
        assertThat(after(50)).isEmpty();
        connection.sent(100, false);
        assertThat(after(74)).isEmpty();
        assertThat(after(1)).contains(CloseReason.IDLE);
    }

    @Test
    void aLaterRequestHasItsOwnTime() {
        ask();
        connection.answerEnded();
        assertThat(after(74)).isEmpty();
        connection.bytesArrived();
        assertThat(after(29)).isEmpty();
        assertThat(after(1)).contains(CloseReason.SLOW_REQUEST);
    }
}
