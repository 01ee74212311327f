package io.ribwatch.enrichment;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.ribwatch.wire.text.SavedText;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** Reads an input line by line. Registries mix UTF-8 and Latin-1 in one file, so each line is decoded on its own. */
final class Lines {
    private static final int MAX_LENGTH = 1 << 20;
    private static final Charset LEGACY = Charset.forName("windows-1252");

    private final Input input;
    private final Rows rows;
    private final boolean wide;
    private final Reader reader;
    private final char[] buffer = new char[1 << 16];
    private final StringBuilder line = new StringBuilder();
    private int position;
    private int limit;
    private boolean afterReturn;
    private boolean ended = true;
    private long number;

    Lines(Input input, Rows rows) throws IOException {
        this.input = input;
        this.rows = rows;
        wide = SavedText.isWide(input.peek(4));
        reader = wide ? SavedText.open(input.content()) : new InputStreamReader(input.content(), ISO_8859_1);
    }

    /** The next line without its end, or null. */
    @Nullable
    String next() throws IOException {
        line.setLength(0);
        boolean ascii = true;
        while (position < limit || fill()) {
            char c = buffer[position++];
            boolean secondHalf = afterReturn && c == '\n';
            afterReturn = c == '\r';
            if (secondHalf) {
                continue;
            } else if (c == '\n' || c == '\r') {
                return decoded(ascii);
            } else if (line.length() == MAX_LENGTH) {
                throw new IOException("line " + (number + 1) + " is longer than " + MAX_LENGTH + " characters");
            }
            ascii &= c < 0x80;
            // 0x1a is the end-of-file mark of DOS.
            if (c != 0x1a) {
                line.append(c);
            }
        }
        if (line.isEmpty()) {
            return null;
        }
        ended = false;
        if (!input.endIsCertain()) {
            throw cutOff();
        }
        return decoded(ascii);
    }

    private boolean fill() throws IOException {
        position = 0;
        limit = reader.read(buffer);
        return limit > 0;
    }

    private String decoded(boolean ascii) {
        number++;
        String text = line.toString();
        if (ascii) {
            return text;
        } else if (!wide) {
            byte[] bytes = text.getBytes(ISO_8859_1);
            try {
                text = UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
            } catch (CharacterCodingException e) {
                rows.noteLegacyText(number);
                text = new String(bytes, LEGACY);
            }
        }
        return text.replace("\uFEFF", "").replace('\u00a0', ' ');
    }

    long number() {
        return number;
    }

    /** False if the latest line is the last and has no line end. */
    boolean ended() {
        return ended;
    }

    IOException cutOff() {
        return new IOException("it is cut off in its last line, '" + Text.excerpt(line.toString()) + "'");
    }
}
