package io.ribwatch.rib;

import java.util.Locale;

/** The state of a peer's BGP session. */
public enum PeerState {
    UP,
    DOWN,
    /** Its router has not said, or is not telling now. */
    UNKNOWN,
    RETIRED;

    public static PeerState parse(String text) {
        return valueOf(text.toUpperCase(Locale.ROOT));
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
