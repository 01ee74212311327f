package io.ribwatch.alerting.alerts;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ribwatch.alertfile.Rule;
import io.ribwatch.alertfile.RuleSettings;
import io.ribwatch.wire.bytes.Digest;
import io.vertx.core.json.JsonObject;
import java.util.HexFormat;
import java.util.Map;
import java.util.Set;

/**
 * Something that a rule has found to be so.
 *
 * @param subject what it is about; with the rule, the alert's identity
 * @param seenAt the time of the route change that shows it, or 0
 * @param routerId the router whose loss suppresses it, or 0
 * @param doubtful it keeps an alert going but starts none, because its table is being dumped or is stale
 * @param minor it is a warning where its rule is critical
 * @param places all that see it
 * @param causes the peers whose loss it follows from
 */
public record Condition(
        Rule rule,
        String subject,
        Map<String, String> labels,
        String summary,
        JsonObject evidence,
        Span span,
        long seenAt,
        int routerId,
        boolean doubtful,
        boolean minor,
        Places places,
        Set<Integer> causes) {
    /** In the evidence, which is stored with the alert. */
    static final String LOST_ROUTER = "lost_router_id";

    /**
     * @param since when it began, in microseconds; 0 for now
     * @param confirmedAt until when it is known to have held without a break, by the same clock; 0 if its rule does not tell
     */
    public record Span(long since, long confirmedAt) {
        /** The same, confirmed no further than this time. */
        public Span until(long time) {
            return new Span(since, Math.min(confirmedAt, time));
        }

        /** Whether it may have ended within this time of its start, in records that have yet to be applied. */
        boolean isUnconfirmedFor(long micros) {
            return confirmedAt != 0 && micros > 0 && confirmedAt - since < micros;
        }
    }

    public static Condition of(
            Rule rule, String subject, Map<String, String> labels, String summary, JsonObject evidence) {
        return new Condition(
                rule, subject, labels, summary, evidence, new Span(0, 0), 0, 0, false, false, Places.OWN, Set.of());
    }

    public Condition withSummary(String text) {
        return new Condition(
                rule, subject, labels, text, evidence, span, seenAt, routerId, doubtful, minor, places, causes);
    }

    public long since() {
        return span.since;
    }

    public Condition since(long time) {
        return during(new Span(time, 0));
    }

    public Condition during(Span time) {
        return new Condition(
                rule, subject, labels, summary, evidence, time, seenAt, routerId, doubtful, minor, places, causes);
    }

    public Condition seenAt(long time) {
        return new Condition(
                rule, subject, labels, summary, evidence, span, time, routerId, doubtful, minor, places, causes);
    }

    public Condition ofRouter(int id) {
        return new Condition(
                rule, subject, labels, summary, evidence, span, seenAt, id, doubtful, minor, places, causes);
    }

    public Condition doubtfulIf(boolean doubt) {
        return new Condition(
                rule, subject, labels, summary, evidence, span, seenAt, routerId, doubt, minor, places, causes);
    }

    public Condition minorIf(boolean less) {
        return new Condition(
                rule, subject, labels, summary, evidence, span, seenAt, routerId, doubtful, less, places, causes);
    }

    public Condition seenBy(Places all) {
        return new Condition(
                rule, subject, labels, summary, evidence, span, seenAt, routerId, doubtful, minor, all, causes);
    }

    public Condition following(Set<Integer> peers) {
        return new Condition(
                rule, subject, labels, summary, evidence, span, seenAt, routerId, doubtful, minor, places, peers);
    }

    /** It follows from the loss of this router, which is not its own. */
    public Condition withLostRouter(int id) {
        JsonObject more = evidence.copy().put(LOST_ROUTER, id);
        return new Condition(
                rule, subject, labels, summary, more, span, seenAt, routerId, doubtful, minor, places, causes);
    }

    /** 0 for none. */
    public int lostRouter() {
        return evidence.getInteger(LOST_ROUTER, 0);
    }

    /** The severity of its alert under these settings of its rule. */
    public String severity(RuleSettings settings) {
        return minor && settings.severity().equals("critical") ? "warning" : settings.severity();
    }

    /** Sixteen hex digits, as Alertmanager's. */
    public String fingerprint() {
        return fingerprint(rule, subject);
    }

    public static String fingerprint(Rule rule, String subject) {
        return HexFormat.of().formatHex(Digest.of((rule + " " + subject).getBytes(UTF_8)), 0, 8);
    }
}
