package io.ribwatch.alerting.neighbors;

import io.ribwatch.alertfile.AlertFile;
import io.ribwatch.alertfile.Rule;
import io.ribwatch.alerting.alerts.Wording;
import io.ribwatch.alerting.rib.Tables;
import io.ribwatch.network.Session;
import io.ribwatch.rpki.Role;
import io.ribwatch.wire.bmp.View;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Predicate;

/** Says what goes unprotected because a view of a neighbour is not monitored. */
public final class MissingViews {
    private MissingViews() {}

    public static List<String> of(AlertFile file, Tables tables) {
        List<Session> sessions = tables.network().sessions().stream()
                .filter(session -> session.role() != null
                        && session.internet()
                        && session.peer().state().equals("up")
                        && session.isMonitored())
                .toList();
        List<String> problems = new ArrayList<>();
        BiPredicate<Session, Rule> applies =
                (session, rule) -> file.of(rule).enabled() && !session.isExceptedFrom(rule.toString());
        named(
                        sessions,
                        session -> session.isNonCustomer()
                                && applies.test(session, Rule.EXPORT_LEAK)
                                && !tables.monitors(session, View.OUT_POST))
                .ifPresent(names -> problems.add("export-leak cannot see a leak to " + names
                        + ": the view out-post is not monitored there. Turn on BMP for Adj-RIB-Out."));
        named(
                        sessions,
                        session -> session.role() == Role.PROVIDER
                                && applies.test(session, Rule.NOT_ANNOUNCED)
                                && !tables.monitors(session, View.OUT_POST))
                .ifPresent(names -> problems.add("not-announced cannot see whether our prefixes go to " + names
                        + ": the view out-post is not monitored there."));
        Predicate<Session> leaks = session -> Policy.canLeakToUs(session) && applies.test(session, Rule.IMPORT_LEAK);
        named(
                        sessions,
                        session -> (leaks.test(session) || applies.test(session, Rule.BOGON))
                                && tables.accepting(session).isEmpty())
                .ifPresent(names -> problems.add("import-leak and bogon cannot see what we accept from " + names
                        + ": neither in-post nor in-pre is monitored there."));
        named(
                        sessions,
                        leaks.and(session ->
                                tables.accepting(session).stream().anyMatch(table -> table.view() == View.IN_PRE)))
                .ifPresent(
                        names -> problems.add(
                                "import-leak cannot see what our filter drops from " + names
                                        + ", and only warns unless the Loc-RIB has the route: the view in-post is not monitored there."));
        return problems;
    }

    private static Optional<String> named(List<Session> sessions, Predicate<Session> blind) {
        return Optional.of(Wording.sessions(sessions.stream().filter(blind))).filter(names -> !names.isEmpty());
    }
}
