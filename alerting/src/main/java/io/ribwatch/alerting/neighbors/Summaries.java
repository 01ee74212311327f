package io.ribwatch.alerting.neighbors;

import io.ribwatch.alertfile.Rule;
import io.ribwatch.alerting.alerts.Condition;
import io.ribwatch.alerting.alerts.Reach;
import io.ribwatch.alerting.alerts.Wording;
import io.ribwatch.alerting.rules.Subjects;
import io.ribwatch.network.Session;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Puts the offences of one session into words. */
final class Summaries {
    private static final int EXAMPLES = 5;

    private Summaries() {}

    /** @param counted false if the session's tables have yet to be read, or read again */
    static Condition of(Rule rule, List<Offence> listed, long count, boolean counted) {
        Reach reach = listed.stream()
                .map(Offence::reach)
                .max(Comparator.naturalOrder())
                .orElseThrow();
        List<Offence> examples = listed.stream()
                .sorted(Comparator.comparing(Offence::reach).reversed())
                .limit(EXAMPLES)
                .toList();
        Offence first = examples.get(0);
        Session session = first.route().session();
        String routes = (counted ? "" : count > listed.size() ? "about " : "at least ")
                + Wording.count(
                        count,
                        rule == Rule.BOGON ? "bogon route" : rule == Rule.IMPORT_LEAK ? "leaked route" : "route");
        String example = (count == 1 ? ": " : ", such as ") + first.route().prefix() + " with "
                + first.route().pathText();
        String summary = rule == Rule.EXPORT_LEAK
                ? session.router() + " leaks " + routes + " from "
                        + Wording.list(listed.stream().map(Offence::why)) + " to " + session.title() + example
                : session.router() + " " + exchange(listed, routes, reach) + " " + session.title() + example
                        + ", where " + first.why();
        Map<String, String> labels = new TreeMap<>(Subjects.peer(session));
        labels.put(Reach.LABEL, reach.toString());
        JsonObject evidence = new JsonObject()
                .put("peer_id", session.id())
                .put("routes", count)
                .put(
                        "examples",
                        new JsonArray(examples.stream()
                                .map(offence -> offence.route()
                                        .toJson()
                                        .put("prefix", offence.route().prefix().toString())
                                        .put(rule == Rule.EXPORT_LEAK ? "from" : "reason", offence.why()))
                                .toList()));
        return Condition.of(
                        rule,
                        Integer.toString(session.id()),
                        labels,
                        summary + "; " + Wording.reach(reach, 1),
                        evidence)
                .ofRouter(session.peer().router().id())
                // Our filter may have dropped it.
                .minorIf(reach == Reach.RECEIVED);
    }

    private static String exchange(List<Offence> listed, String routes, Reach reach) {
        long announced = listed.stream()
                .filter(offence -> offence.route().table().isOutbound())
                .count();
        if (announced == 0) {
            return (reach == Reach.RECEIVED ? "receives " : "accepts ") + routes + " from";
        }
        return announced == listed.size() ? "announces " + routes + " to" : "exchanges " + routes + " with";
    }
}
