package io.ribwatch.api.alerts;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.ribwatch.api.http.ProblemException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A request's JSON object. Whatever is wrong with it is a {@link ProblemException} that names the member. */
record Body(JsonNode members) {
    private static final int MAX_TEXT = 1000;
    private static final ObjectMapper JSON = JsonMapper.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    /** No body is an empty object. */
    static Body parse(@Nullable String text, List<String> known) {
        JsonNode members;
        try {
            members = JSON.readTree(text == null || text.isBlank() ? "{}" : text.replaceFirst("^\uFEFF", ""));
        } catch (JsonProcessingException e) {
            throw ProblemException.badRequest("The body is not JSON: " + e.getOriginalMessage());
        }
        if (!members.isObject()) {
            throw ProblemException.badRequest(
                    "The body must be a JSON object. It takes " + String.join(", ", known) + ".");
        }
        members.fieldNames().forEachRemaining(name -> {
            if (!known.contains(name)) {
                throw ProblemException.badRequest(
                        "Unknown member '" + name + "'. The body takes " + String.join(", ", known) + ".");
            }
        });
        return new Body(members);
    }

    /** The parser refuses a value by throwing {@link IllegalArgumentException} with the reason. */
    <T> Optional<T> optional(String name, Function<String, T> parser) {
        JsonNode value = members.path(name);
        if (value.isMissingNode() || value.isNull()) {
            return Optional.empty();
        }
        if (value.isContainerNode()
                || value.asText().length() > MAX_TEXT
                || value.asText().indexOf('\0') >= 0) {
            throw bad(name, "it must be one text of at most " + MAX_TEXT + " characters, without NUL");
        }
        try {
            return Optional.of(parser.apply(value.asText().strip()));
        } catch (IllegalArgumentException e) {
            throw bad(name, String.valueOf(e.getMessage()));
        }
    }

    String comment() {
        return optional("comment", text -> text).orElse("");
    }

    static ProblemException bad(String name, String reason) {
        return ProblemException.badRequest("Bad member '" + name + "': " + reason + (reason.endsWith("?") ? "" : "."));
    }
}
