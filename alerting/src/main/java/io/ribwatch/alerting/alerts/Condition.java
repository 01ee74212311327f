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
 * @param since when it began, in microseconds; 0 for now
 * @param seenAt the time of the route change that shows it, or 0
 * @param routerId the router whose loss suppresses it, or 0
 * @param doubtful it keeps an alert going but starts none, because its table is being dumped or is stale
 * @param minor it is a warning where its rule is critical
 * @param places all that see it
 * @param causes the peers whose loss it follows from
 * @param confirmedAt until when it is known to have held without a break from {@code since} on, by the same clock; 0 if its rule
 *     does not tell
 */
public record Condition(
        Rule rule,
        String subject,
        Map<String, String> labels,
        String summary,
        JsonObject evidence,
        long since,
        long seenAt,
        int routerId,
        boolean doubtful,
        boolean minor,
        Places places,
        Set<Integer> causes,
        long confirmedAt) {
    /** In the evidence, which is stored with the alert. */
    static final String LOST_ROUTER = "lost_router_id";

    public static Condition of(
            Rule rule, String subject, Map<String, String> labels, String summary, JsonObject evidence) {
        return new Condition(rule, subject, labels, summary, evidence, 0, 0, 0, false, false, Places.OWN, Set.of(), 0);
    }

    public Condition withSummary(String text) {
        return new Condition(
                rule,
                subject,
                labels,
                text,
                evidence,
                since,
                seenAt,
                routerId,
                doubtful,
                minor,
                places,
                causes,
                confirmedAt);
    }

    public Condition since(long time) {
        return new Condition(
                rule,
                subject,
                labels,
                summary,
                evidence,
                time,
                seenAt,
                routerId,
                doubtful,
                minor,
                places,
                causes,
                confirmedAt);
    }

    public Condition seenAt(long time) {
        return new Condition(
                rule,
                subject,
                labels,
                summary,
                evidence,
                since,
                time,
                routerId,
                doubtful,
                minor,
                places,
                causes,
                confirmedAt);
    }

    public Condition ofRouter(int id) {
        return new Condition(
                rule,
                subject,
                labels,
                summary,
                evidence,
                since,
                seenAt,
                id,
                doubtful,
                minor,
                places,
                causes,
                confirmedAt);
    }

    public Condition doubtfulIf(boolean doubt) {
        return new Condition(
                rule,
                subject,
                labels,
                summary,
                evidence,
                since,
                seenAt,
                routerId,
                doubt,
                minor,
                places,
                causes,
                confirmedAt);
    }

    public Condition minorIf(boolean less) {
        return new Condition(
                rule,
                subject,
                labels,
                summary,
                evidence,
                since,
                seenAt,
                routerId,
                doubtful,
                less,
                places,
                causes,
                confirmedAt);
    }

    public Condition seenBy(Places all) {
        return new Condition(
                rule,
                subject,
                labels,
                summary,
                evidence,
                since,
                seenAt,
                routerId,
                doubtful,
                minor,
                all,
                causes,
                confirmedAt);
    }

    public Condition following(Set<Integer> peers) {
        return new Condition(
                rule,
                subject,
                labels,
                summary,
                evidence,
                since,
                seenAt,
                routerId,
                doubtful,
                minor,
                places,
                peers,
                confirmedAt);
    }

    public Condition confirmedAt(long time) {
        return new Condition(
                rule, subject, labels, summary, evidence, since, seenAt, routerId, doubtful, minor, places, causes,
                time);
    }

    /** It follows from the loss of this router, which is not its own. */
    public Condition withLostRouter(int id) {
        return new Condition(
                rule,
                subject,
                labels,
                summary,
                evidence.copy().put(LOST_ROUTER, id),
                since,
                seenAt,
                routerId,
                doubtful,
                minor,
                places,
                causes,
                confirmedAt);
    }

    /** 0 for none. */
    public int lostRouter() {
        return evidence.getInteger(LOST_ROUTER, 0);
    }

    /** Whether it may have ended within this time of its start, in records that have yet to be applied. */
    boolean isUnconfirmedFor(long micros) {
        return confirmedAt != 0 && micros > 0 && confirmedAt - since < micros;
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
