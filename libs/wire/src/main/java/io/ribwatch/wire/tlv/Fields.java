package io.ribwatch.wire.tlv;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A JSON object in the making. Its values are maps, lists, strings, finite numbers and booleans, and never null. */
public final class Fields extends LinkedHashMap<String, Object> {
    /** Adds a field, unless its value is null. */
    public Fields with(String name, @Nullable Object value) {
        if (value != null) {
            put(name, value);
        }
        return this;
    }

    public Fields withAll(Map<String, Object> more) {
        putAll(more);
        return this;
    }
}
