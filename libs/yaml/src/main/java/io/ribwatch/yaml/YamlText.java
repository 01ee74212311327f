package io.ribwatch.yaml;

import java.util.Collection;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes maps, collections, numbers, flags and text on one line, so that {@link YamlFile} reads any text back as it was. */
public final class YamlText {
    private static final Pattern PLAIN = Pattern.compile("(?!(?i:null|true|false|yes|no|on|off|y|n)$)[A-Za-z][\\w-]*");
    private static final Pattern VISIBLE = Pattern.compile("[^\\p{C}\\p{Z}\uFFFD]");

    private YamlText() {}

    public static String flow(Object value) {
        return write(value, text -> PLAIN.matcher(text).matches() ? text : quoted(text));
    }

    public static String json(Object value) {
        return write(value, YamlText::quoted);
    }

    /** Nothing in the text can end the comment. */
    public static String comment(String text) {
        StringBuilder line = new StringBuilder("# ");
        text.chars().forEach(character -> line.append(isHarmless((char) character) ? (char) character : ' '));
        return line.toString().stripTrailing();
    }

    private static String write(Object value, UnaryOperator<String> text) {
        if (value instanceof Map<?, ?> map) {
            return map.entrySet().stream()
                    .map(entry -> write(entry.getKey(), text) + ": " + write(entry.getValue(), text))
                    .collect(Collectors.joining(", ", "{", "}"));
        }
        if (value instanceof Collection<?> items) {
            return items.stream().map(item -> write(item, text)).collect(Collectors.joining(", ", "[", "]"));
        }
        return value instanceof Number || value instanceof Boolean ? value.toString() : text.apply(value.toString());
    }

    /** Uses only the escapes that JSON and YAML share. */
    private static String quoted(String text) {
        StringBuilder quoted = new StringBuilder("\"");
        for (int i = 0; i < text.length(); i++) {
            char character = text.charAt(i);
            if (character == '"' || character == '\\') {
                quoted.append('\\').append(character);
            } else if (isHarmless(character)) {
                quoted.append(character);
            } else {
                quoted.append("\\u%04x".formatted((int) character));
            }
        }
        return quoted.append('"').toString();
    }

    private static boolean isHarmless(char character) {
        return character == ' ' || VISIBLE.matcher(String.valueOf(character)).matches();
    }
}
