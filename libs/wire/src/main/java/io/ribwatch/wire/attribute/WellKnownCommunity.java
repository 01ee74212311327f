package io.ribwatch.wire.attribute;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** IANA's well-known communities. The web UI's build takes its list from here too. */
public enum WellKnownCommunity {
    GRACEFUL_SHUTDOWN(0),
    ACCEPT_OWN(1),
    LLGR_STALE(6),
    NO_LLGR(7),
    BLACKHOLE(666),
    NO_EXPORT(65281),
    NO_ADVERTISE(65282),
    NO_EXPORT_SUBCONFED(65283),
    NO_PEER(65284);

    private final int number;

    WellKnownCommunity(int number) {
        this.number = number;
    }

    public static Optional<WellKnownCommunity> named(String name) {
        return Stream.of(values())
                .filter(known -> known.toString().equalsIgnoreCase(name))
                .findFirst();
    }

    /** As an attribute set has it, such as {@code 65535:666}. */
    public String value() {
        return "65535:" + number;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
