package io.ribwatch.api.export;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes items as RFC 4180 lines. A last column holds what no other does, so nothing is lost. */
record Csv(List<List<String>> columns) {
    private static final Pattern FORMULA =
            Pattern.compile("^(?:[\\t\\r\\n]|[\\s\\p{Z}\\p{C}]*+[=+@\\uFF1D\\uFF0B\\uFF0D\\uFF20-])");
    /** A spreadsheet that splits at one of these may ignore quotes that did not open its cell. */
    private static final Pattern INNER_FORMULA = Pattern.compile("([;\\t\\r\\n])(?=[ \"]*+[=+@-])");

    private static final Pattern SPECIAL = Pattern.compile("[\",;\\t\\r\\n]");

    String header() {
        return columns.stream().map(path -> String.join(".", path) + ",").collect(Collectors.joining()) + "other\r\n";
    }

    /** Takes the item apart. */
    String line(JsonNode item) {
        StringBuilder line = new StringBuilder();
        columns.forEach(path -> line.append(cell(take(item, path))).append(','));
        return line.append(item.isEmpty() ? "" : cell(item)).append("\r\n").toString();
    }

    private static @Nullable JsonNode take(JsonNode node, List<String> path) {
        if (!(node instanceof ObjectNode object)) {
            return null;
        }
        if (path.size() == 1) {
            return object.remove(path.get(0));
        }
        JsonNode inner = object.path(path.get(0));
        JsonNode value = take(inner, path.subList(1, path.size()));
        if (inner.isNull() || (inner.isObject() && inner.isEmpty())) {
            object.remove(path.get(0));
        }
        return value;
    }

    private static String cell(@Nullable JsonNode value) {
        if (value == null || value.isNull()) {
            return "";
        }
        return value.isNumber() || value.isBoolean()
                ? value.asText()
                : text(value.isTextual() ? value.asText() : value.toString());
    }

    static String text(String raw) {
        String safe = (FORMULA.matcher(raw).find() ? "'" : "")
                + INNER_FORMULA.matcher(raw).replaceAll("$1'");
        return SPECIAL.matcher(safe).find() ? '"' + safe.replace("\"", "\"\"") + '"' : safe;
    }
}
