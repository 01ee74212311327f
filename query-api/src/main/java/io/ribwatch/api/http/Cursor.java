package io.ribwatch.api.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32C;

/**
 * A position in a list, as a few fields. Its text has a checksum that also covers the query, so a cursor that was cut
 * short or comes from another query is refused. It is no secret, so the readers still check every field and throw
 * {@link IllegalArgumentException}.
 */
public record Cursor(List<String> fields) {
    private static final String SEPARATOR = "|";

    public static Cursor of(Object... fields) {
        return new Cursor(Stream.of(fields)
                .map(field -> field instanceof Instant time ? Times.format(time) : field.toString())
                .toList());
    }

    static Cursor decode(String text, String scope) {
        List<String> parts =
                List.of(new String(Base64.getUrlDecoder().decode(text), UTF_8).split(Pattern.quote(SEPARATOR), -1));
        Cursor cursor = new Cursor(parts.subList(1, parts.size()));
        if (!cursor.encode(scope).equals(text)) {
            throw new IllegalArgumentException("the checksum differs");
        }
        return cursor;
    }

    String encode(String scope) {
        String body = String.join(SEPARATOR, fields);
        CRC32C checksum = new CRC32C();
        checksum.update((scope + SEPARATOR + body).getBytes(UTF_8));
        return Base64.getUrlEncoder()
                .withoutPadding()
                .encodeToString((Long.toHexString(checksum.getValue()) + SEPARATOR + body).getBytes(UTF_8));
    }

    public String text(int index) {
        if (index >= fields.size()) {
            throw new IllegalArgumentException("field " + index + " is missing");
        }
        return fields.get(index);
    }

    public int number(int index) {
        return (int) Values.number(text(index), 0, Integer.MAX_VALUE);
    }

    public Instant time(int index) {
        return Times.parse(text(index));
    }
}
