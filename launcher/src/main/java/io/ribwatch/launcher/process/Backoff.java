package io.ribwatch.launcher.process;

import java.time.Duration;
import java.util.Collections;
import java.util.List;

/** The pause before a restart. It doubles with each short run, and a steady run resets it. */
final class Backoff {
    private static final Duration FIRST = Duration.ofSeconds(1);
    private static final Duration LONGEST = Duration.ofSeconds(30);
    private static final Duration STEADY = Duration.ofSeconds(30);

    private Duration next = FIRST;

    Duration after(Duration run) {
        Duration pause = run.compareTo(STEADY) >= 0 ? FIRST : next;
        next = Collections.min(List.of(pause.multipliedBy(2), LONGEST));
        return pause;
    }
}
