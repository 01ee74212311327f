package io.ribwatch.cli.mrt;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ribwatch.wire.bytes.Digest;
import java.util.HexFormat;
import java.util.Set;

/** The name of a dumped table, as the API shows it. */
record TableName(String text) {
    private static final int MAX_CHARACTERS = 255;
    private static final int DIGEST_BYTES = 8;
    private static final String UNNAMED = "(unnamed)";

    /** BIRD 1 runs a daemon for each IP version, and both call their table this. */
    private static final String BIRD_1 = "master";

    /** What BIRD and FRR call the table that a router has unless it is configured otherwise. */
    private static final Set<String> DEFAULTS = Set.of(UNNAMED, BIRD_1, "master4", "master6", "VRF default");

    /** A long name ends in its digest, so that two of them stay apart. */
    static TableName ofView(String view) {
        if (view.codePointCount(0, view.length()) <= MAX_CHARACTERS) {
            return new TableName(view.isEmpty() ? UNNAMED : view);
        }
        String digest = "~" + HexFormat.of().formatHex(Digest.of(view.getBytes(UTF_8)), 0, DIGEST_BYTES);
        return new TableName(view.substring(0, view.offsetByCodePoints(0, MAX_CHARACTERS - digest.length())) + digest);
    }

    boolean isDefault() {
        return DEFAULTS.contains(text);
    }

    /** Whether the name alone tells which table a dump without routes is of. */
    boolean isUnique() {
        return !text.equals(UNNAMED) && !text.equals(BIRD_1);
    }

    @Override
    public String toString() {
        return text;
    }
}
