package io.ribwatch.network;

import io.ribwatch.rpki.Role;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.yaml.Value;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the network file says of some sessions.
 *
 * @param except the rules that leave these sessions alone
 */
public record NeighborEntry(
        Selector selector,
        @Nullable String name,
        @Nullable Role role,
        Map<String, String> tags,
        @Nullable Long maxPrefixes,
        Set<String> except) {
    public static final List<String> RULES =
            List.of("export-leak", "import-leak", "bogon", "not-announced", "prefix-limit");

    /** Of a session that the file does not mention. */
    static final NeighborEntry NONE =
            new NeighborEntry(new Selector(null, null, null), null, null, Map.of(), null, Set.of());

    private static final int MAX_TAGS = 20;
    private static final List<String> ROLES = Stream.concat(
                    Stream.of(Role.values()).map(Role::toString), Stream.of("transit"))
            .toList();

    /**
     * Which sessions an entry is about. What is null fits all.
     *
     * @param router a name in lower case, or an address
     */
    public record Selector(
            @Nullable Long asn,
            @Nullable String router,
            @Nullable IpAddress address) {
        /** All that fit a session, from the one that names most. An address says more than an AS, and that more than a router. */
        static Stream<Selector> fitting(long asn, List<String> router, IpAddress address) {
            return Stream.of(
                            router.stream().map(name -> new Selector(asn, name, address)),
                            router.stream().map(name -> new Selector(null, name, address)),
                            Stream.of(new Selector(asn, null, address)),
                            router.stream().map(name -> new Selector(asn, name, null)),
                            Stream.of(new Selector(null, null, address), new Selector(asn, null, null)),
                            router.stream().map(name -> new Selector(null, name, null)))
                    .flatMap(selectors -> selectors);
        }

        @Override
        public String toString() {
            return "the neighbour" + (asn == null ? "" : " AS" + asn) + (address == null ? "" : " at " + address)
                    + (router == null ? "" : " of " + router);
        }
    }

    static NeighborEntry read(Value value) {
        Value.Fields fields =
                value.fields(List.of("asn", "router", "address", "name", "role", "tags", "max_prefixes", "except"));
        Selector selector = new Selector(
                fields.orNull("asn", Value::asn),
                fields.orNull("router", NeighborEntry::router),
                fields.orNull("address", IpAddress::parse));
        if (selector.equals(NONE.selector)) {
            throw value.fault("a neighbour needs an 'asn', a 'router' or an 'address'");
        }
        return new NeighborEntry(
                selector,
                fields.orNull("name", NeighborEntry::shortText),
                fields.orNull("role", NeighborEntry::role),
                fields.optional("tags").map(NeighborEntry::tags).orElse(Map.of()),
                fields.optional("max_prefixes")
                        .map(limit -> limit.number(1, 1_000_000_000))
                        .orElse(null),
                new TreeSet<>(fields.words("except", rule -> Value.choose(rule, RULES))));
    }

    /** @throws IllegalArgumentException if the text names no role */
    public static Role role(String text) {
        String name = Value.choose(text, ROLES);
        return name.equals("transit") ? Role.PROVIDER : Role.parse(name);
    }

    /**
     * A tag's name becomes part of a label's, so it is held to what Prometheus allows there.
     *
     * @throws IllegalArgumentException if it cannot be
     */
    public static String tagName(String text) {
        String name = text.toLowerCase(Locale.ROOT).replaceAll("[- ]", "_");
        if (!name.matches("[a-z0-9_]{1,40}")) {
            throw new IllegalArgumentException("a tag's name must be 1 to 40 letters, digits or underscores");
        }
        return name;
    }

    /**
     * Reads a filter on tags: {@code site:ams}, or {@code site} for any value.
     *
     * @throws IllegalArgumentException if no tag can have that name or value
     */
    public static String tag(String text) {
        String[] parts = text.split(":", 2);
        return tagName(parts[0].strip()) + (parts.length == 1 ? "" : ":" + shortText(parts[1].strip()));
    }

    /** @param tag as {@link #tag} returns it */
    public boolean hasTag(String tag) {
        String[] parts = tag.split(":", 2);
        return parts.length == 1 ? tags.containsKey(tag) : parts[1].equals(tags.get(parts[0]));
    }

    static String shortText(String text) {
        if (!text.matches("[^\\p{Cc}\\p{Cs}]{1,100}")) {
            throw new IllegalArgumentException("this must be 1 to 100 characters on one line");
        }
        return text;
    }

    private static String router(String text) {
        if (text.isEmpty()) {
            throw new IllegalArgumentException("a router's name must be given, or the key left out");
        }
        return IpAddress.tryParse(text).map(IpAddress::toString).orElseGet(() -> text.toLowerCase(Locale.ROOT));
    }

    private static Map<String, String> tags(Value value) {
        Map<String, String> tags = new TreeMap<>();
        value.fields(NeighborEntry::tagName)
                .byKey()
                .forEach((name, text) -> tags.put(name, text.parse(NeighborEntry::shortText)));
        if (tags.size() > MAX_TAGS) {
            throw value.fault("a neighbour has at most " + MAX_TAGS + " tags");
        }
        return tags;
    }
}
