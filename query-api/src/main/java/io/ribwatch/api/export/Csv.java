package io.ribwatch.api.export;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes items as RFC 4180 lines. A last column holds what no other does, so nothing is lost. */
final class Csv {
    private static final Pattern FORMULA =
            Pattern.compile("^(?:[\\t\\r\\n]|[\\s\\p{Z}\\p{C}]*+[=+@\\uFF1D\\uFF0B\\uFF0D\\uFF20-])");
    /** A spreadsheet that splits at one of these may ignore quotes that did not open its cell. */
    private static final Pattern INNER_FORMULA = Pattern.compile("([;\\t\\r\\n])(?=[ \"]*+[=+@-])");
    /** A field of an item: a column, or an object that has some. */
    private static final class Field {
        final Map<String, Field> inner = new HashMap<>();
        int column = -1;
    }

    private final List<List<String>> columns;
    private final Field root = new Field();

    Csv(List<List<String>> columns) {
        this.columns = columns;
        for (int column = 0; column < columns.size(); column++) {
            Field field = root;
            for (String name : columns.get(column)) {
                field = field.inner.computeIfAbsent(name, absent -> new Field());
            }
            field.column = column;
        }
    }

    String header() {
        return columns.stream().map(path -> String.join(".", path) + ",").collect(Collectors.joining()) + "other\r\n";
    }
    /** @param item as compact JSON */
    String line(ObjectMapper json, String item) {
        String[] cells = new String[columns.size()];
        Arrays.fill(cells, "");
        try (JsonParser in = json.createParser(item)) {
            ObjectNode other = in.nextToken() == JsonToken.START_OBJECT ? take(in, item, root, cells) : null;
            String last = other == null ? cell(in, item) : other.isEmpty() ? "" : text(other.toString());
            return (cells.length == 0 ? "" : String.join(",", cells) + ",") + last + "\r\n";
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Fills the cells from the object that the parser has entered, and returns what no column takes. */
    private static ObjectNode take(JsonParser in, String item, Field object, String[] cells) throws IOException {
        ObjectNode rest = JsonNodeFactory.instance.objectNode();
        for (String name = in.nextFieldName(); name != null; name = in.nextFieldName()) {
            JsonToken value = in.nextToken();
            Field field = object.inner.get(name);
            if (field != null && field.column >= 0) {
                cells[field.column] = cell(in, item);
            } else if (field != null && value == JsonToken.START_OBJECT) {
                ObjectNode inner = take(in, item, field, cells);
                if (!inner.isEmpty()) {
                    rest.set(name, inner);
                }
            } else if (field == null || value != JsonToken.VALUE_NULL) {
                rest.set(name, in.<JsonNode>readValueAsTree());
            }
        }
        return rest;
    }

    private static String cell(JsonParser in, String item) throws IOException {
        return switch (in.currentToken()) {
            case VALUE_NULL -> "";
            case VALUE_STRING -> text(in.getText());
            case VALUE_NUMBER_FLOAT -> Double.toString(in.getDoubleValue());
            case START_ARRAY, START_OBJECT -> {
                int start = (int) in.currentLocation().getCharOffset() - 1;
                yield text(item.substring(
                        start, (int) in.skipChildren().currentLocation().getCharOffset()));
            }
            default -> in.getText();
        };
    }

    /** The patterns are slow, and are tried only on text that might match. */
    static String text(String raw) {
        boolean splits = false;
        boolean quoted = false;
        for (int i = 0; i < raw.length(); i++) {
            char letter = raw.charAt(i);
            splits |= letter == ';' || letter == '\t' || letter == '\r' || letter == '\n';
            quoted |= letter == ',' || letter == '"';
        }
        boolean formula = !raw.isEmpty()
                && !isPlain(raw.charAt(0))
                && FORMULA.matcher(raw).find();
        String inner = splits ? INNER_FORMULA.matcher(raw).replaceAll("$1'") : raw;
        String safe = formula ? "'" + inner : inner;
        return splits || quoted ? '"' + safe.replace("\"", "\"\"") + '"' : safe;
    }

    private static boolean isPlain(char first) {
        return Character.isLetterOrDigit(first) || first == '[' || first == '{';
    }
}
