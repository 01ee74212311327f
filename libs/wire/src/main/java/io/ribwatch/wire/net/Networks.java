package io.ribwatch.wire.net;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** A set of IPv4 and IPv6 networks. */
public record Networks(List<Prefix> prefixes) {
    /** An entry with host bits is refused: masking it would admit more than its author may have meant. */
    public static Networks parse(List<String> entries, Function<String, RuntimeException> refusal) {
        List<Prefix> prefixes = new ArrayList<>();
        for (String entry : entries) {
            String text = entry.strip();
            try {
                prefixes.add(text.contains("/") ? Prefix.parseExact(text) : Prefix.parse(text));
            } catch (IllegalArgumentException e) {
                throw refusal.apply(e.getMessage() + "; list networks such as 192.0.2.0/24, with commas");
            }
        }
        return new Networks(List.copyOf(prefixes));
    }

    public boolean contains(IpAddress address) {
        return prefixes.stream().anyMatch(prefix -> prefix.contains(address));
    }
}
