package io.ribwatch.wire.bmp;

import java.util.Arrays;

/** Which of a router's tables a route is reported from. */
public enum View {
    IN_PRE("in-pre"),
    IN_POST("in-post"),
    OUT_PRE("out-pre"),
    OUT_POST("out-post"),
    LOC_RIB("loc-rib");

    private final String text;

    View(String text) {
        this.text = text;
    }

    /** @throws IllegalArgumentException if no view has that name */
    public static View parse(String text) {
        for (View view : values()) {
            if (view.text.equals(text)) {
                return view;
            }
        }
        throw new IllegalArgumentException("'" + text + "' is not a view; use one of " + Arrays.toString(values()));
    }

    public boolean isOutbound() {
        return this == OUT_PRE || this == OUT_POST;
    }

    @Override
    public String toString() {
        return text;
    }
}
