package io.ribwatch.alerting.neighbors;

import io.ribwatch.alertfile.AlertFile;
import io.ribwatch.alertfile.Rule;
import io.ribwatch.alerting.alerts.Reach;
import io.ribwatch.alerting.rib.Attributes;
import io.ribwatch.alerting.rib.Rib;
import io.ribwatch.alerting.rib.Sighting;
import io.ribwatch.alerting.rib.Table;
import io.ribwatch.alerting.rib.Tables;
import io.ribwatch.wire.bmp.View;
import io.ribwatch.wire.net.Prefix;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Judges the routes of neighbours' tables by the network and the RPKI of one moment. */
final class Judge {
    static final List<Rule> RULES = List.of(Rule.EXPORT_LEAK, Rule.IMPORT_LEAK, Rule.BOGON);

    private final Tables tables;
    private final Policy policy;
    private final ExportLeaks exports;
    private final Map<Integer, List<Rule>> rules = new TreeMap<>();
    private final Map<Rule, Integer> bases = new EnumMap<>(Rule.class);
    private @Nullable Attributes lastAttributes;
    private List<Rule> lastRules = List.of();
    private boolean lastPathIsSuspect;

    Judge(AlertFile file, Tables tables, Policy policy) {
        this.tables = tables;
        this.policy = policy;
        exports = new ExportLeaks(tables);
        for (Table table : tables.all()) {
            List<Rule> concerned = RULES.stream()
                    .filter(rule -> file.of(rule).enabled() && Policy.concerns(rule, table))
                    .toList();
            if (!concerned.isEmpty()
                    && (table.isOutbound() || tables.accepting(table.session()).contains(table))) {
                rules.put(table.id(), concerned);
            }
        }
    }

    Tables tables() {
        return tables;
    }

    /** The IDs of the tables that some rule is about. */
    Set<Integer> judged() {
        return rules.keySet();
    }

    List<Rule> rulesOf(Table table) {
        return rules.getOrDefault(table.id(), List.of());
    }

    /** Differs whenever something does that the verdicts on a table's routes depend on. */
    int basis(Table table) {
        return Objects.hash(
                table.session().id(),
                table.session().role(),
                rulesOf(table),
                rulesOf(table).stream()
                        .map(rule -> bases.computeIfAbsent(rule, policy::basis))
                        .toList());
    }

    /** True of every offence, and of few other routes. It reads nothing. */
    @SuppressWarnings("ReferenceEquality")
    boolean isSuspect(Sighting route) {
        // The routes of one UPDATE come in a row, and share their attributes.
        if (route.attributes() != lastAttributes) {
            lastAttributes = route.attributes();
            lastRules = rulesOf(route.table());
            lastPathIsSuspect = hasSuspectPath(route);
        }
        return lastPathIsSuspect || (lastRules.contains(Rule.BOGON) && policy.bogonPrefix(route) != null);
    }

    private boolean hasSuspectPath(Sighting route) {
        return (lastRules.contains(Rule.EXPORT_LEAK) && exports.maybeLeak(route))
                || (lastRules.contains(Rule.IMPORT_LEAK) && policy.importLeak(route) != null)
                || (lastRules.contains(Rule.BOGON) && policy.bogonPath(route) != null);
    }

    /** Whether a suspect's verdict can change while it stays as it is. */
    boolean dependsOnOthers(Sighting route) {
        return route.table().isOutbound()
                ? rulesOf(route.table()).contains(Rule.EXPORT_LEAK) && exports.dependsOnOthers(route)
                : route.view() == View.IN_PRE && tables.locRibOf(route.table()).isPresent();
    }

    private @Nullable String why(Rule rule, Sighting route) {
        return rule == Rule.BOGON ? policy.bogon(route) : policy.importLeak(route);
    }

    /** @param suspects all of one table */
    List<Offence> offences(Rib rib, Table table, List<Sighting> suspects) {
        List<Table> locRib =
                table.isOutbound() ? List.of() : tables.locRibOf(table).stream().toList();
        Map<Prefix, List<Sighting>> chosen = locRib.isEmpty()
                ? Map.of()
                : Sighting.byPrefix(rib.routesTo(
                        tables.network(), locRib, Sighting.byPrefix(suspects).keySet()));
        List<Offence> found = new ArrayList<>();
        for (Rule rule : rulesOf(table)) {
            if (rule == Rule.EXPORT_LEAK) {
                found.addAll(exports.judge(rib, suspects));
                continue;
            }
            for (Sighting route : suspects) {
                String why = why(rule, route);
                Reach reach = table.isOutbound()
                        ? Reach.BEST
                        : tables.reach(route, chosen.getOrDefault(route.prefix(), List.of()));
                if (why != null && reach != Reach.REJECTED) {
                    found.add(new Offence(rule, route, why, reach, false));
                }
            }
        }
        return found;
    }
}
