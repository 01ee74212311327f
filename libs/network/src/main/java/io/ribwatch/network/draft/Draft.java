package io.ribwatch.network.draft;

import io.ribwatch.network.NeighborEntry;
import io.ribwatch.network.NeighborEntry.Selector;
import io.ribwatch.network.NetworkFile;
import io.ribwatch.network.NetworkText;
import io.ribwatch.network.Session;
import io.ribwatch.rpki.Role;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A network file drafted from what the routers report, with its reasons as comments.
 *
 * <p>All that the present file says is kept, and only missing names and roles are added. Sessions share the entry of their
 * AS if they agree on a role. If not, that entry has none, and each session that has a role gets a copy of its own.
 */
public final class Draft {
    private static final int MAX_REASONS = 4;
    private static final int MAX_VRFS = 20;

    /**
     * What else is known of the neighbours.
     *
     * @param asNames from the outside data
     * @param limits by peer ID, the prefix limit in the Cease with which our router last closed the session
     */
    public record Hints(Map<Long, String> asNames, Map<Integer, Long> limits) {}

    private final Evidence evidence;
    private final Tables tables;
    private final Hints hints;
    private final Map<Integer, Finding> findings = new HashMap<>();
    private final Map<Selector, NeighborEntry> entries = new LinkedHashMap<>();
    private final Map<Selector, List<String>> reasons = new HashMap<>();
    private final List<String> heading = new ArrayList<>(List.of(
            "Drafted from what the routers report. Check the roles before you apply it: a wrong one",
            "makes false critical alerts. The rules about leaks skip a neighbour that has none."));
    private final NetworkFile file;

    /** @param announced the routes for {@link Evidence#toLookUp} in {@link Evidence#toProviders} */
    public Draft(Evidence evidence, Samples announced, Hints hints) {
        this.evidence = evidence;
        this.hints = hints;
        tables = evidence.tables();
        NetworkFile present = tables.network().file();
        present.neighbors().forEach(entry -> entries.put(entry.selector(), entry));
        Roles roles = new Roles(evidence, announced);
        Set<Long> members = evidence.members();
        List<Session> neighbors = tables.neighbors()
                .filter(session -> session.role() != null || !members.contains(session.asn()))
                .sorted(Comparator.comparingLong(Session::asn))
                .toList();
        neighbors.forEach(session -> findings.put(session.id(), roles.of(session)));
        grouped(neighbors, Draft::entryFor).forEach(this::add);
        file = new NetworkFile(
                asns(present.asns(), members, neighbors),
                List.copyOf(entries.values()),
                present.communities(),
                present.bogons(),
                present.internetVrfs());
        noteVrfs();
        if (neighbors.isEmpty()) {
            heading.add("No router reports a session with another network.");
        }
    }

    public NetworkFile file() {
        return file;
    }

    public String yaml() {
        return NetworkText.yaml(file, heading, entry -> reasons.getOrDefault(entry.selector(), List.of()));
    }

    /** An entry for an AS would take a session away from its router's entry, so such a session gets a copy of that. */
    private static Selector entryFor(Session session) {
        Selector present = session.entry().selector();
        if (present.asn() != null || present.address() != null) {
            return present;
        }
        return present.router() == null ? new Selector(session.asn(), null, null) : only(session);
    }

    private static Selector only(Session session) {
        String name = session.router().toLowerCase(Locale.ROOT);
        return new Selector(
                session.asn(),
                name.matches("[a-z][\\w.-]*")
                        ? name
                        : session.peer().router().address().toString(),
                session.peer().address());
    }

    private static Map<Selector, List<Session>> grouped(List<Session> sessions, Function<Session, Selector> key) {
        return sessions.stream().collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()));
    }

    private void add(Selector selector, List<Session> sessions) {
        if (agreedRole(sessions) != null) {
            put(selector, sessions, sessions);
            return;
        }
        Map<Selector, List<Session>> apart = grouped(sessions, Draft::only);
        apart.values().removeIf(some -> agreedRole(some) == null);
        List<Session> rest = sessions.stream()
                .filter(session -> !apart.containsKey(only(session)))
                .toList();
        put(selector, sessions, rest);
        apart.forEach((own, some) -> put(own, some, some));
    }

    private @Nullable Role agreedRole(List<Session> sessions) {
        List<Finding> voices = sessions.stream()
                .map(this::finding)
                .filter(finding -> !finding.silent())
                .toList();
        return voices.isEmpty()
                        || voices.stream()
                                .anyMatch(other -> other.role() != voices.get(0).role())
                ? null
                : voices.get(0).role();
    }

    private Finding finding(Session session) {
        return Objects.requireNonNull(findings.get(session.id()));
    }

    /** @param explained those of the sessions that get no entry of their own */
    private void put(Selector selector, List<Session> sessions, List<Session> explained) {
        NeighborEntry present = sessions.get(0).entry();
        entries.put(
                selector,
                new NeighborEntry(
                        selector,
                        present.name() != null ? present.name() : name(sessions),
                        agreedRole(sessions),
                        present.tags(),
                        present.maxPrefixes(),
                        present.except()));
        List<String> lines = explained.stream()
                .map(session -> session.router() + " " + session.peer().address() + ", " + finding(session)
                        + (hints.limits().containsKey(session.id()) && present.maxPrefixes() == null
                                ? " Our router last closed it at its limit, max_prefixes: "
                                        + hints.limits().get(session.id())
                                : ""))
                .toList();
        List<String> shown = new ArrayList<>(lines.subList(0, Math.min(lines.size(), MAX_REASONS)));
        if (lines.size() > MAX_REASONS) {
            shown.add("And " + (lines.size() - MAX_REASONS) + " more.");
        }
        if (explained.size() < sessions.size()) {
            shown.add("Its sessions differ, so those that have a role have entries of their own.");
        }
        reasons.put(selector, shown);
    }

    private @Nullable String name(List<Session> sessions) {
        long asn = sessions.get(0).asn();
        if (sessions.stream().anyMatch(session -> session.asn() != asn)) {
            return null;
        }
        return Stream.concat(
                        Stream.ofNullable(hints.asNames().get(asn)),
                        sessions.stream().flatMap(session -> session.peer().texts("information")))
                .map(text -> text.replaceAll("[\\p{C}\\p{Z}\uFFFD]+", " ").strip())
                .map(text -> text.replaceFirst("^(.{100}).+", "$1").strip())
                .filter(text -> !text.isEmpty())
                .findFirst()
                .orElse(null);
    }

    /** A confederation's own AS is the one that its routers show to other networks. */
    private List<Long> asns(List<Long> present, Set<Long> members, List<Session> neighbors) {
        Map<Long, Long> external = neighbors.stream()
                .flatMap(session -> Stream.ofNullable(session.paths().local().own()))
                .collect(Collectors.groupingBy(asn -> asn, Collectors.counting()));
        List<Long> found = Stream.of(tables.network().ourAsns(), external.keySet(), members)
                .flatMap(Set::stream)
                .distinct()
                .sorted(Comparator.<Long>comparingLong(asn -> -external.getOrDefault(asn, 0L))
                        .thenComparing(Comparator.naturalOrder()))
                .toList();
        if (present.isEmpty()) {
            if (found.size() > 1) {
                heading.add("asns: the one that most neighbours see is first, as a confederation's own AS must be.");
            }
            // With only members' ASes to choose from, the first would pass for the confederation's.
            return external.isEmpty() && found.size() > 1 ? unordered(found) : found;
        }
        List<Long> more = found.stream().filter(asn -> !present.contains(asn)).toList();
        if (!more.isEmpty()) {
            heading.add("asns: the sessions also show " + more + " as ours.");
        }
        return present;
    }

    private List<Long> unordered(List<Long> found) {
        heading.add("No neighbour's session shows which that is, so asns is left out. Ours are " + found + ".");
        return List.of();
    }

    private void noteVrfs() {
        Map<String, String> notes = new TreeMap<>();
        for (Session session :
                tables.sessions().filter(each -> !each.internet()).toList()) {
            Optional<Table> full =
                    tables.of(session).filter(evidence::isLikeTheInternet).findFirst();
            full.ifPresent(table -> notes.putIfAbsent(
                    session.peer().distinguisher(),
                    "The VRF " + session.peer().vrfNames().collect(Collectors.joining(", ")) + " of " + session.router()
                            + " has " + table.size() + ". If it is the Internet, add \""
                            + session.peer().distinguisher() + "\" to internet_vrfs and ask again."));
        }
        notes.values().stream().limit(MAX_VRFS).forEach(heading::add);
    }
}
