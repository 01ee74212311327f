package io.ribwatch.rib.rules;

import io.ribwatch.events.Micros;
import io.ribwatch.events.writer.StoredRedumps;
import java.time.Duration;

/**
 * How often a router has been made to dump again. A dump costs it minutes of work, and what spoiled one may spoil the next.
 * So the pause doubles each time, and in the end the asking stops.
 */
final class Redumps {
    private static final long FIRST_PAUSE = Micros.of(Duration.ofMinutes(5));
    private static final int MOST = 5;
    private static final long FORGOTTEN_AFTER = Micros.of(Duration.ofHours(2));

    private final StoredRedumps.Builder state;

    Redumps(StoredRedumps stored) {
        state = stored.toBuilder();
    }

    StoredRedumps stored() {
        return state.build();
    }

    /** A dump is needed. A yes counts as asking for it. */
    boolean mayAsk(long time) {
        int asked = state.getAsked();
        if (asked >= MOST) {
            // The last one gets its time to work.
            state.setStopped(state.getStopped() || time - state.getAskedMicros() >= FIRST_PAUSE);
            return false;
        }
        if (asked > 0 && time - state.getAskedMicros() < FIRST_PAUSE << (asked - 1)) {
            return false;
        }
        state.setAsked(asked + 1).setAskedMicros(time);
        return true;
    }

    void notNeeded(long time) {
        state.setStopped(false);
        if (time - state.getAskedMicros() >= FORGOTTEN_AFTER) {
            state.clear();
        }
    }
}
