package io.ribwatch.rpkisync.data;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Walks a JSON document, holding one small value at a time. Every error names its line. */
final class JsonStream {
    private static final ObjectMapper JSON = new ObjectMapper(JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
            .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxStringLength(1 << 16)
                    .maxNestingDepth(32)
                    .build())
            .build());

    interface Member {
        /** Consumes the member's value, or returns false to have it skipped. The name is as {@link Fields#name} gives it. */
        boolean read(String name, JsonStream value) throws IOException;
    }

    private final JsonParser parser;
    private int line = 1;

    private JsonStream(JsonParser parser) {
        this.parser = parser;
    }

    static void readDocument(Reader text, Member members) throws IOException {
        try (JsonParser parser = JSON.createParser(text)) {
            JsonStream stream = new JsonStream(parser);
            try {
                parser.nextToken();
                stream.members(members);
                if (parser.nextToken() != null) {
                    throw new IOException("line " + parser.currentLocation().getLineNr()
                            + ": more follows the end of the JSON document");
                }
            } catch (JsonProcessingException e) {
                String cause = e.getOriginalMessage().contains("end-of-input")
                        ? "the JSON is cut off"
                        : e.getOriginalMessage();
                throw new IOException("line " + parser.currentLocation().getLineNr() + ": " + cause, e);
            } catch (IllegalArgumentException e) {
                throw new IOException("line " + stream.line + ": " + e.getMessage(), e);
            }
        }
    }

    void members(Member members) throws IOException {
        expect(JsonToken.START_OBJECT, "an object");
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
            String name = Fields.name(parser.currentName());
            parser.nextToken();
            line = parser.currentTokenLocation().getLineNr();
            if (!members.read(name, this)) {
                parser.skipChildren();
            }
        }
    }

    /** Reads an array of objects. Null stands for an empty one. */
    boolean entries(Consumer<Entry> each) throws IOException {
        if (parser.currentToken() != JsonToken.VALUE_NULL) {
            expect(JsonToken.START_ARRAY, "an array");
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                expect(JsonToken.START_OBJECT, "an object");
                each.accept(new Entry(JSON.readTree(parser)));
            }
        }
        return true;
    }

    /** The text of a string or a number; empty for anything else. */
    String text() throws IOException {
        parser.skipChildren();
        return parser.getValueAsString("");
    }

    private void expect(JsonToken token, String what) {
        line = parser.currentTokenLocation().getLineNr();
        if (parser.currentToken() != token) {
            throw new IllegalArgumentException(what + " must stand here");
        }
    }

    /** An object whose keys may be in any case, and each go by several names. */
    record Entry(JsonNode object) {
        JsonNode node(String... names) {
            for (String name : names) {
                if (object.hasNonNull(name)) {
                    return object.get(name);
                }
            }
            List<String> wanted = Stream.of(names).map(Fields::name).toList();
            return object.properties().stream()
                    .filter(member -> !member.getValue().isNull() && wanted.contains(Fields.name(member.getKey())))
                    .map(Map.Entry::getValue)
                    .findFirst()
                    .orElse(MissingNode.getInstance());
        }

        /** Empty if absent. */
        String text(String... names) {
            JsonNode value = node(names);
            if (value.isFloatingPointNumber() && value.canConvertToExactIntegral() && value.canConvertToLong()) {
                return Long.toString(value.longValue());
            }
            return value.isContainerNode() ? value.toString() : value.asText("");
        }

        String required(String... names) {
            String text = text(names);
            if (text.isEmpty()) {
                throw new IllegalArgumentException("the entry has no '" + names[0] + "'");
            }
            return text;
        }

        /** An array of AS numbers, or of objects that hold one. */
        List<Long> asns(String... names) {
            JsonNode array = node(names);
            if (!array.isArray()) {
                throw new IllegalArgumentException("the entry has no array '" + names[0] + "'");
            }
            List<Long> asns = new ArrayList<>();
            array.forEach(item -> asns.add(
                    Fields.asn(item.isObject() ? new Entry(item).required("asid", "providerAsid") : item.asText())));
            return asns;
        }

        void allowOnly(String... names) {
            List<String> known = Stream.of(names).map(Fields::name).toList();
            object.fieldNames().forEachRemaining(name -> {
                if (!known.contains(Fields.name(name))) {
                    throw new IllegalArgumentException("'" + name + "' is not one of " + String.join(", ", names));
                }
            });
        }
    }
}
