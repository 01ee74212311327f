package io.ribwatch.api.alerts;

import io.ribwatch.alertfile.Routing;
import io.ribwatch.api.http.ProblemException;
import io.ribwatch.api.http.Times;
import io.ribwatch.yaml.Value;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A silence that starts now. */
public record SilenceRequest(
        @Schema(description = "Labels with the values that an alert must all have.", required = true)
        Map<String, String> matchers,

        @Schema(description = "At most a year ahead. Give this or `duration`.") @Nullable
        Instant endsAt,

        @Schema(description = "Such as `90m` or `2h`.") @Nullable
        String duration,

        @Nullable String comment) {
    private static final Duration MAX = Duration.ofDays(366);

    /** The result always has its end and a comment. */
    static SilenceRequest parse(@Nullable String text, Instant now, List<String> customRules) {
        Body body = Body.parse(text, List.of("matchers", "ends_at", "duration", "comment"));
        Map<String, String> matchers = matchers(new Body(body.members().path("matchers")), customRules);
        Optional<Instant> at = body.optional("ends_at", time -> ahead(Times.parse(time), now));
        Optional<Instant> after = body.optional("duration", period -> ahead(now.plus(Value.period(period)), now));
        if (at.isPresent() == after.isPresent()) {
            throw ProblemException.badRequest("Give either 'ends_at' or 'duration', as in \"duration\": \"2h\".");
        }
        return new SilenceRequest(matchers, at.orElseGet(after::orElseThrow), null, body.comment());
    }

    private static Instant ahead(Instant end, Instant now) {
        if (!end.isAfter(now) || end.isAfter(now.plus(MAX))) {
            throw new IllegalArgumentException("a silence must end in the future, and within a year");
        }
        return end;
    }

    private static Map<String, String> matchers(Body given, List<String> customRules) {
        if (!given.members().isObject() || given.members().isEmpty()) {
            throw Body.bad("matchers", "it must be an object with at least one label, like {\"router\": \"edge1\"}");
        }
        Map<String, String> matchers = new TreeMap<>();
        given.members().fieldNames().forEachRemaining(label -> {
            String value = given.optional(label, text -> Routing.labelValue(label, text, customRules))
                    .filter(text -> !text.isEmpty())
                    .orElseThrow(() -> Body.bad(label, "it has no value"));
            if (matchers.put(Routing.labelName(label), value) != null) {
                throw Body.bad(label, "it is given twice");
            }
        });
        return matchers;
    }
}
