package io.ribwatch.settings;

import java.time.Duration;
import java.util.Collections;
import java.util.List;

/** The pause before a restart, or a new connection. It doubles with each short run, and a steady run resets it. */
public final class Backoff {
    private static final Duration FIRST = Duration.ofSeconds(1);
    private static final Duration LONGEST = Duration.ofSeconds(30);
    private static final Duration STEADY = Duration.ofSeconds(30);

    private Duration next = FIRST;

    public Duration after(Duration run) {
        Duration pause = run.compareTo(STEADY) >= 0 ? FIRST : next;
        next = Collections.min(List.of(pause.multipliedBy(2), LONGEST));
        return pause;
    }
}
