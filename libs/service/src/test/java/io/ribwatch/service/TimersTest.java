package io.ribwatch.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.quarkus.runtime.ShutdownEvent;
import io.ribwatch.testing.Wait;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class TimersTest {
    @Test
    void aTaskOutlivesItsFailureAndAnotherThatBlocksUntilTheShutdown() {
        Timers timers = new Timers();
        CountDownLatch blocked = new CountDownLatch(1);
        CountDownLatch interrupted = new CountDownLatch(1);
        AtomicInteger runs = new AtomicInteger();
        timers.repeat("blocks", Duration.ofMillis(1), () -> {
            try {
                blocked.countDown();
                interrupted.await();
            } catch (InterruptedException e) {
                interrupted.countDown();
            }
        });
        Wait.until(() -> assertThat(blocked.getCount()).isZero());
        timers.repeat("fails", Duration.ofMillis(1), () -> {
            if (runs.incrementAndGet() == 1) {
                throw new IllegalStateException("planted");
            }
        });
        Wait.until(() -> assertThat(runs).hasValueGreaterThan(1));

        timers.stop(new ShutdownEvent());
        Wait.until(() -> assertThat(interrupted.getCount()).isZero());
    }
}
