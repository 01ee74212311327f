package io.ribwatch.enrichment;

import io.ribwatch.rpki.Asn;
import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads RIPE's asn.txt: a number, a name, and mostly a comma and a country. */
final class AsNameList {
    private static final Pattern LINE = Pattern.compile("(\\S+) (.+?)(?:, ?([A-Z]{2}))?");
    /** ARIN puts a dash between handle and holder, RIPE a space, and LACNIC has no handles. */
    private static final Pattern HANDLE = Pattern.compile("(\\S+) - (.+)|([A-Z0-9]+[_-][A-Z0-9_-]+) (.+)");

    private static final int MAX_LINE = 4096;

    private AsNameList() {}

    static void read(Input input, Rows rows) throws IOException {
        Lines lines = new Lines(input, rows);
        boolean hadCountry = false;
        for (String raw = lines.next(); raw != null; raw = lines.next()) {
            String line = Text.cut(raw, MAX_LINE);
            if (line.isEmpty() || line.startsWith("#")) {
                continue;
            }
            Matcher parts = LINE.matcher(line);
            boolean matches = parts.matches();
            boolean hasCountry = matches && parts.group(3) != null;
            if (!lines.ended() && hadCountry && !hasCountry) {
                throw lines.cutOff();
            }
            hadCountry |= hasCountry;
            try {
                if (!matches) {
                    throw new IllegalArgumentException("'" + line + "' is not like '64500 EXAMPLE-NET, NL'");
                }
                add(Asn.parse(parts.group(1)), parts.group(2), Text.country(parts.group(3)), rows);
            } catch (IllegalArgumentException e) {
                rows.skip("line " + lines.number(), e.getMessage());
            }
        }
    }

    private static void add(long asn, String text, @Nullable String country, Rows rows) throws IOException {
        Matcher split = HANDLE.matcher(text);
        if (split.matches()) {
            int handle = split.group(1) != null ? 1 : 3;
            rows.add(asn, Text.clean(split.group(handle)), Text.clean(split.group(handle + 1)), country);
        } else {
            rows.add(asn, Text.clean(text), null, country);
        }
        rows.count();
    }
}
