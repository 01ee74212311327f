package io.ribwatch.rib;

import java.util.Locale;

/** A router is up while its BMP connection is. */
public enum RouterState {
    UP,
    DOWN,
    RETIRED;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
