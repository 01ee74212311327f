package io.ribwatch.api.deadletters;

import com.google.protobuf.ByteString;
import io.ribwatch.events.Micros;
import io.ribwatch.events.v1.DeadLetter;
import java.time.Instant;
import java.util.HexFormat;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Input that could not be used, whole or in part. */
public record Letter(
        @Schema(description = "Its offset in the dead-letter topic.")
        long offset,

        Instant time,
        String service,
        String cause,
        @Nullable String router,
        @Nullable String routerAddress,
        @Nullable String peer,

        @Schema(description = "The input's first 4096 bytes, in hex.")
        String raw,

        @Schema(description = "The length of the whole input.")
        int rawBytes) {
    private static final int MAX_RAW_BYTES = 4096;
    private static final int MAX_TEXT = 2048;

    static Letter of(long offset, DeadLetter letter) {
        ByteString raw = letter.getRaw();
        return new Letter(
                offset,
                Micros.toTime(letter.getTimeMicros()).toInstant(),
                cut(letter.getService()),
                cut(letter.getCause()),
                known(letter.getRouter()),
                known(letter.getRouterAddress()),
                known(letter.getPeer()),
                HexFormat.of()
                        .formatHex(raw.substring(0, Math.min(raw.size(), MAX_RAW_BYTES))
                                .toByteArray()),
                raw.size());
    }

    private static @Nullable String known(String text) {
        return text.isEmpty() ? null : cut(text);
    }

    private static String cut(String text) {
        return text.codePointCount(0, text.length()) <= MAX_TEXT
                ? text
                : text.substring(0, text.offsetByCodePoints(0, MAX_TEXT));
    }
}
