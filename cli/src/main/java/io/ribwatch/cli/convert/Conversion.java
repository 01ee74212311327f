package io.ribwatch.cli.convert;

import io.ribwatch.cli.convert.BgpalerterFile.Entry;
import io.ribwatch.cli.convert.BgpalerterFile.MonitoredAs;
import io.ribwatch.wire.net.Prefix;
import io.ribwatch.yaml.YamlText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** BGPalerter's prefixes as watches, with a note on all that they do not carry over. */
final class Conversion {
    private static final int MOST_NAMED = 10;
    private static final String VISIBILITY = "withdrawal-detection";
    private static final String NEW_PREFIX = "prefix-detection";
    /** The monitors of BGPalerter's example configuration whose rules cannot be turned off for one watch. */
    private static final List<String> ALWAYS_ON = List.of("basic-hijack-detection", "rpki-monitor", "rpki-diff");

    private final StringBuilder lines = new StringBuilder();
    private final Map<String, List<String>> subjectsByNote = new LinkedHashMap<>();
    private final Map<Long, List<Long>> upstreams = new HashMap<>();
    private final Set<Prefix> watched;
    private int watches;

    Conversion(BgpalerterFile file) {
        watched = file.prefixes().stream()
                .filter(entry -> !entry.ignore())
                .map(Entry::prefix)
                .collect(Collectors.toSet());
        file.asns().forEach(as -> upstreams.put(as.asn(), as.upstreams().orElse(List.of())));
        file.prefixes().forEach(this::add);
        file.asns().forEach(this::add);
        for (String option : file.otherOptions()) {
            note(
                    "options." + option,
                    option.equals("generate")
                            ? "the list is not generated again; an 'asn' or 'own' watch learns new prefixes by itself"
                            : "this option is unknown, and is left out");
        }
    }

    String yaml() {
        return "watch:" + (watches == 0 ? " []\n" : "\n") + lines;
    }

    /** Each once, with what it concerns. */
    List<String> notes() {
        return subjectsByNote.entrySet().stream()
                .map(note -> note.getValue().stream().limit(MOST_NAMED).collect(Collectors.joining(", "))
                        + (note.getValue().size() > MOST_NAMED
                                ? " and " + (note.getValue().size() - MOST_NAMED) + " more"
                                : "")
                        + ": " + note.getKey())
                .map(text -> text.replaceAll("\\p{C}", " "))
                .toList();
    }

    private void add(Entry entry) {
        String subject = entry.prefix().toString();
        if (!entry.description().isEmpty()) {
            comment(entry.description());
        }
        if (entry.hadHostBits()) {
            note(subject, "its host bits were set, and are cleared; check that this prefix was meant");
        }
        if (entry.ignore() && entry.prefix().supernets().stream().noneMatch(watched::contains)) {
            note(subject, "it is ignored, so it is left out");
            return;
        }
        Map<String, Object> watch = new LinkedHashMap<>();
        watch.put("prefix", entry.prefix());
        watch.put("origins", new TreeSet<>(entry.origins()));
        if (entry.ignore() || entry.ignoreMoreSpecifics() || entry.isOff(NEW_PREFIX)) {
            watch.put("max_length", entry.prefix().address().bits());
        } else if (!entry.included().contains(NEW_PREFIX)) {
            remember(
                    subject,
                    "a more-specific from the right origin is a critical alert, which BGPalerter reports only with monitorNewPrefix; max_length allows it");
        }
        // The most specific watch judges a route, so a prefix needs its origins' upstreams too.
        List<List<Long>> lists = entry.origins().stream()
                .map(asn -> upstreams.getOrDefault(asn, List.of()))
                .toList();
        if (lists.stream().noneMatch(List::isEmpty)) {
            watch.put(
                    "upstreams",
                    new TreeSet<>(lists.stream().flatMap(List::stream).toList()));
        } else if (!lists.stream().allMatch(List::isEmpty)) {
            note(subject, "only some of its origins have upstreams, so any upstream will do");
        }
        if (entry.ignore() || entry.isOff(VISIBILITY)) {
            watch.put("min_peers", 0);
        }
        noteLosses(subject, entry);
        watch(watch);
    }

    private void noteLosses(String subject, Entry entry) {
        if (entry.ignore()) {
            note(
                    subject,
                    "part of a watched prefix cannot be ignored; its own origins are allowed, and others are reported");
        } else if (entry.ignoreMoreSpecifics()) {
            note(
                    subject,
                    "ignoreMorespecifics allows any length, but another origin within the prefix is still reported");
        }
        Stream.concat(
                        ALWAYS_ON.stream().filter(entry::isOff),
                        entry.excluded().stream().filter(name -> !name.equals(VISIBILITY) && !name.equals(NEW_PREFIX)))
                .distinct()
                .forEach(name -> note(
                        subject,
                        "the monitor '" + name + "' cannot be turned off for one watch; use routing or a silence"));
        entry.included().stream()
                .filter(name -> !ALWAYS_ON.contains(name) && !name.equals(VISIBILITY) && !name.equals(NEW_PREFIX))
                .forEach(name -> note(subject, "includeMonitors names '" + name + "', which is no part of a watch"));
        if (entry.pathRules() > 0) {
            note(subject, "its path rules are left out; a custom rule with as_path can do the same");
        }
        noteRest(subject, entry.groups(), entry.unknownKeys());
    }

    private void add(MonitoredAs as) {
        String subject = "AS" + as.asn();
        Map<String, Object> watch = new LinkedHashMap<>(Map.of("asn", as.asn()));
        note(subject, "a new prefix of this AS is learned and protected, and is not reported as undeclared");
        as.upstreams().ifPresent(list -> {
            if (list.isEmpty()) {
                note(subject, "an empty list of upstreams cannot be expressed, so any upstream will do");
            } else {
                watch.put("upstreams", new TreeSet<>(list));
                note(subject, "upstreams are checked only for the routes that it originates");
            }
        });
        if (as.hasDownstreams()) {
            note(subject, "downstreams are left out; give customers their role in the network file");
        }
        noteRest(subject, as.groups(), as.unknownKeys());
        watch(watch);
    }

    private void noteRest(String subject, List<String> groups, List<String> unknownKeys) {
        groups.stream()
                .filter(group -> !group.equals("default"))
                .forEach(group ->
                        note(subject, "the group '" + group + "' is left out; routing can match the label 'watch'"));
        unknownKeys.forEach(key -> note(subject, "the key '" + key + "' is unknown, and is left out"));
    }

    private void watch(Map<String, Object> keys) {
        lines.append("  - ").append(YamlText.flow(keys)).append('\n');
        watches++;
    }

    private void note(String subject, String text) {
        comment(subject + ": " + text);
        remember(subject, text);
    }

    /** For what holds for most entries, and would bury the other comments. */
    private void remember(String subject, String text) {
        subjectsByNote.computeIfAbsent(text, absent -> new ArrayList<>()).add(subject);
    }

    private void comment(String text) {
        lines.append("  ").append(YamlText.comment(text)).append('\n');
    }
}
