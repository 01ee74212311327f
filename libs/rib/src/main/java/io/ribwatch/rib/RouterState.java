package io.ribwatch.rib;

import java.util.Locale;

/** A router is up while its BMP connection is. */
public enum RouterState {
    UP,
    DOWN,
    RETIRED;

    public static RouterState parse(String text) {
        return valueOf(text.toUpperCase(Locale.ROOT));
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
