package io.ribwatch.alerting.watch;

import static java.util.Objects.requireNonNullElse;

import io.ribwatch.alertfile.Rule;
import io.ribwatch.alertfile.Watch;
import io.ribwatch.alerting.alerts.Condition;
import io.ribwatch.rpki.PathVerdict;
import io.ribwatch.rpki.Peers;
import io.ribwatch.rpki.Validity;
import io.ribwatch.wire.net.Prefix;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The rules about routes for watched prefixes. */
public final class WatchRules {
    public static final Set<Rule> RULES = Set.of(
            Rule.WRONG_ORIGIN,
            Rule.MORE_SPECIFIC,
            Rule.UNEXPECTED_UPSTREAM,
            Rule.PREFIX_LOST,
            Rule.OWN_ROUTE_INVALID,
            Rule.ROUTE_LEAK);

    private static final int EXAMPLES = 10;

    /** All sightings with the same offence are one alert. */
    private record Offence(Rule rule, Map<String, String> labels, String words) {}

    private WatchRules() {}

    static List<Condition> judge(List<Sighting> sightings, Watchlist list, Peers peers, RpkiFacts rpki) {
        Map<Offence, List<Sighting>> offences = new LinkedHashMap<>();
        for (Sighting seen : sightings) {
            offences(seen, list, peers, rpki)
                    .forEach(offence -> offences.computeIfAbsent(offence, absent -> new ArrayList<>())
                            .add(seen));
        }
        return offences.entrySet().stream()
                .map(offence -> condition(offence.getKey(), offence.getValue()))
                .toList();
    }

    private static List<Offence> offences(Sighting seen, Watchlist list, Peers peers, RpkiFacts rpki) {
        Watchlist.Entry entry = list.governing(seen.prefix());
        Watch ofOrigin = list.ofOrigin(seen.origin());
        Watch watch = entry == null || (entry.isLearned() && ofOrigin != null) ? ofOrigin : entry.watch();
        if (watch == null) {
            return List.of();
        }
        boolean own = seen.origin() != null && watch.origins().contains(seen.origin());
        Validity validity = rpki.validity(seen);
        boolean allowedLength = entry != null
                && seen.prefix().length()
                        <= Math.max(watch.maxLength(), entry.prefix().length());
        List<Offence> found = new ArrayList<>();
        // A learned prefix has no list of origins and lengths, so a ROA vouches for others.
        if (entry != null && seen.isExternal(peers) && !(entry.isLearned() && (own || validity == Validity.VALID))) {
            if (!allowedLength) {
                found.add(offence(Rule.MORE_SPECIFIC, seen, watch, null, "is a more-specific of " + entry.prefix()));
            } else if (!own) {
                found.add(offence(
                        Rule.WRONG_ORIGIN,
                        seen,
                        watch,
                        null,
                        "has the wrong origin; expected is " + named(watch.origins())));
            }
        }
        if (!own) {
            return found;
        }
        Long upstream = seen.upstream(watch.origins(), peers);
        if (upstream != null
                && !watch.upstreams().isEmpty()
                && !watch.upstreams().contains(upstream)) {
            found.add(offence(
                    Rule.UNEXPECTED_UPSTREAM,
                    seen,
                    watch,
                    upstream,
                    "comes through AS" + upstream + "; expected is " + named(watch.upstreams())));
        }
        if (validity.isInvalid() && (seen.isExternal(peers) || allowedLength)) {
            found.add(offence(
                    Rule.OWN_ROUTE_INVALID,
                    seen,
                    watch,
                    null,
                    "is RPKI-invalid: no ROA allows its " + validity.reason()));
        }
        PathVerdict.Hop hop = rpki.leak(seen, peers);
        if (hop != null) {
            found.add(offence(
                    Rule.ROUTE_LEAK,
                    seen,
                    watch,
                    hop.to(),
                    "is ASPA-invalid: AS" + hop.to() + " is no provider of AS" + hop.from()));
        }
        return found;
    }

    private static Offence offence(Rule rule, Sighting seen, Watch watch, @Nullable Long upstream, String words) {
        Map<String, String> labels = new TreeMap<>(Map.of(
                "prefix",
                seen.prefix().toString(),
                "origin",
                Objects.toString(seen.origin(), "none"),
                "watch",
                watch.subject()));
        if (upstream != null) {
            labels.put("upstream", upstream.toString());
        }
        return new Offence(rule, labels, seen.prefix() + " from " + seen.originText() + " " + words);
    }

    private static Condition condition(Offence offence, List<Sighting> sightings) {
        sightings.sort(Comparator.comparingLong(Sighting::time)
                .thenComparing(Sighting::peerId)
                .thenComparing(Sighting::view));
        Sighting first = sightings.get(0);
        long peers = sightings.stream().map(Sighting::peerId).distinct().count();
        Map<String, String> labels = new TreeMap<>(offence.labels);
        String subject = labels.get("prefix") + " " + labels.get("origin") + " " + labels.get("upstream");
        labels.putAll(Map.of("router", first.router(), "peer", first.peer()));
        String summary = offence.words + ". " + first.router() + " has it from " + first.peer() + " with path "
                + first.path() + (peers > 1 ? ", and " + peers + " peers have it in all" : "");
        JsonObject evidence = new JsonObject()
                .put("as_path", first.path().toString())
                .put("peers", peers)
                .put(
                        "examples",
                        new JsonArray(sightings.stream()
                                .limit(EXAMPLES)
                                .map(Sighting::toJson)
                                .toList()));
        return Condition.of(offence.rule, subject, labels, summary, evidence)
                .seenAt(sightings.get(sightings.size() - 1).time());
    }

    /**
     * Judges how many peers have a prefix. It can be lost only once it has been established.
     *
     * @param present all of its routes
     * @param establish told if it has enough peers
     */
    static Optional<Condition> lost(
            Prefix prefix,
            List<Sighting> present,
            Watchlist list,
            Peers peers,
            RpkiFacts rpki,
            long minPeers,
            Consumer<Watchlist.Established> establish) {
        Watchlist.Entry entry = list.governing(prefix);
        Watch watch = entry != null && entry.prefix().equals(prefix) ? entry.watch() : null;
        if (watch == null
                && (entry == null || entry.isLearned())
                && !present.isEmpty()
                && present.stream()
                        .allMatch(seen -> seen.isExternal(peers)
                                && Objects.equals(seen.origin(), present.get(0).origin()))
                && !rpki.validity(present.get(0)).isInvalid()) {
            // What a watched AS originates by mistake is disputed or invalid, and is not learned as its own.
            watch = list.ofOrigin(present.get(0).origin());
        }
        if (watch == null) {
            return Optional.empty();
        }
        Set<Long> origins = watch.origins();
        long having = present.stream()
                .filter(seen -> seen.origin() != null && origins.contains(seen.origin()))
                .map(Sighting::peerId)
                .distinct()
                .count();
        long needed = requireNonNullElse(watch.minPeers(), minPeers);
        if (having >= needed) {
            establish.accept(new Watchlist.Established(watch.subject(), prefix));
        } else if (list.isEstablished(watch, prefix)) {
            return Optional.of(Condition.of(
                    Rule.PREFIX_LOST,
                    prefix.toString(),
                    Map.of("prefix", prefix.toString(), "watch", watch.subject()),
                    prefix + " from " + named(origins) + " is seen by " + having + " peers, and should be by " + needed,
                    new JsonObject().put("peers", having).put("min_peers", needed)));
        }
        return Optional.empty();
    }

    private static String named(Set<Long> asns) {
        return asns.stream().map(asn -> "AS" + asn).collect(Collectors.joining(" or "));
    }
}
