package io.ribwatch.enrichment;

import io.ribwatch.rpki.Asn;
import io.ribwatch.wire.net.Prefix;
import java.io.IOException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Reads the route and route6 objects of one registry from RPSL (RFC 2622 and 4012), and passes over all others. */
record RpslDump(String registry) implements Format {
    private static final Set<String> KEPT = Set.of("route", "route6", "origin", "descr", "source");
    private static final int MAX_VALUE = 4096;
    private static final Pattern LEADING_ZEROS = Pattern.compile("(?<![0-9])0+(?=[0-9])");

    /** The attributes of one object that matter. */
    private static final class Paragraph {
        final Map<String, String> values = new HashMap<>();
        long line;
        String type = "";
        String attribute = "";
        String repeated = "";

        void take(String text, long number) {
            char first = text.charAt(0);
            if (first == ' ' || first == '\t' || first == '+') {
                append(text.substring(1));
                return;
            }
            int colon = text.indexOf(':');
            attribute = colon < 0 ? "" : text.substring(0, colon).strip().toLowerCase(Locale.ROOT);
            if (type.isEmpty()) {
                type = attribute;
                line = number;
            }
            if (values.containsKey(attribute) && !attribute.equals("descr")) {
                repeated = attribute;
            }
            append(text.substring(colon + 1));
        }

        private void append(String text) {
            if (isRoute() && KEPT.contains(attribute) && get(attribute).length() < MAX_VALUE) {
                int comment = text.indexOf('#');
                values.merge(
                        attribute,
                        (comment < 0 ? text : text.substring(0, comment)).strip(),
                        (a, b) -> (a + " " + b).strip());
            }
        }

        boolean isRoute() {
            return type.equals("route") || type.equals("route6");
        }

        String get(String name) {
            return values.getOrDefault(name, "");
        }
    }

    @Override
    public void read(Input input, Rows rows) throws IOException {
        Lines lines = new Lines(input, rows);
        Paragraph object = new Paragraph();
        for (String line = lines.next(); line != null; line = lines.next()) {
            // Within some registries' objects, a line of spaces alone continues the attribute.
            if (line.isEmpty() || (line.isBlank() && (!object.isRoute() || object.values.containsKey("source")))) {
                add(object, rows);
                object = new Paragraph();
            } else if (!line.startsWith("#") && !line.startsWith("%")) {
                object.take(line, lines.number());
            }
        }
        String source = object.get("source").toUpperCase(Locale.ROOT);
        if (object.isRoute() && registry.startsWith(source) && !registry.equals(source)) {
            throw new IOException("it is cut off: its last object, at line " + object.line + ", has no whole source");
        }
        add(object, rows);
    }

    private void add(Paragraph object, Rows rows) throws IOException {
        if (!object.isRoute()) {
            return;
        }
        try {
            if (!object.repeated.isEmpty()) {
                throw new IllegalArgumentException("the object has '" + object.repeated + "' twice");
            } else if (!object.get("source").equalsIgnoreCase(registry)) {
                throw new IllegalArgumentException(
                        "the object's source is '" + object.get("source") + "', not " + registry);
            }
            rows.add(
                    prefix(object.get(object.type)),
                    Asn.parse(object.get("origin")),
                    registry,
                    Text.clean(object.get("descr")));
            rows.count();
        } catch (IllegalArgumentException e) {
            rows.skip("line " + object.line, e.getMessage());
        }
    }

    /** Old objects pad their octets with zeros, which RPSL reads as decimal. */
    private static Prefix prefix(String written) {
        return Prefix.parseExact(
                written.contains(":") ? written : LEADING_ZEROS.matcher(written).replaceAll(""));
    }
}
