package io.ribwatch.wire.captures;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.wire.tlv.Fields;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;

/** The ways in which ExaBGP spells a value otherwise. */
final class ExaBgpForm {
    private ExaBgpForm() {}

    /** Copies fields under new names, given as {@code ours=theirs} and separated by spaces. */
    static Fields renamed(JsonNode from, String names) {
        Fields fields = new Fields();
        Pattern.compile("(\\S+)=(\\S+)")
                .matcher(names)
                .results()
                .forEach(pair -> fields.with(pair.group(2), from.get(pair.group(1))));
        return fields;
    }

    /** Null if there is no list. */
    static List<Object> each(JsonNode list, Function<JsonNode, Object> form) {
        return list == null ? null : list.valueStream().map(form).toList();
    }

    static Object ifPresent(JsonNode value, Function<JsonNode, Object> form) {
        return value == null ? null : form.apply(value);
    }

    /** One field for each letter, from the top bit down, and the other bits as RSV. */
    static Fields flags(int bits, String letters) {
        Fields fields = new Fields();
        for (int i = 0; i < letters.length(); i++) {
            fields.with(letters.substring(i, i + 1), (bits >> (7 - i)) & 1);
        }
        return fields.with("RSV", bits & (0xff >> letters.length()));
    }

    static String undotted(JsonNode text) {
        return text.asText().replace(".", "");
    }
}
