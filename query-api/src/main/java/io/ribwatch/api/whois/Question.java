package io.ribwatch.api.whois;

import io.ribwatch.api.tables.PeerName;
import io.ribwatch.rpki.Asn;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.net.Prefix;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a whois client's line asks. */
sealed interface Question {
    Pattern AS = Pattern.compile("(?i)ASN?(\\d[\\d.]*)");

    record Help() implements Question {}

    record AboutAs(long asn) implements Question {}

    /** @param peer empty for all */
    record AboutRoutes(Prefix prefix, boolean exact, String peer) implements Question {
        /** A whole address or an AS must be the peer's. Other text is the start of its address, its name or its router's name. */
        boolean wants(PeerName name) {
            Optional<IpAddress> address = IpAddress.tryParse(peer);
            Matcher as = AS.matcher(peer);
            if (address.isPresent()) {
                return address.get().toString().equals(name.peer());
            }
            return (as.matches() && Asn.parse(as.group(1)) == name.peerAsn())
                    || Stream.of(name.peer(), name.router(), name.standing().peerName())
                            .filter(Objects::nonNull)
                            .anyMatch(text -> text.regionMatches(true, 0, peer, 0, peer.length()));
        }
    }

    /** @throws IllegalArgumentException with the reason */
    static Question parse(String line) {
        String[] words = line.strip().split("\\s+", 2);
        String rest = words.length == 2 ? words[1] : "";
        Matcher as = AS.matcher(words[0]);
        if (rest.isEmpty() && Set.of("", "?", "help").contains(words[0].toLowerCase(Locale.ROOT))) {
            return new Help();
        }
        if (rest.isEmpty() && as.matches()) {
            return new AboutAs(Asn.parse(as.group(1)));
        }
        return new AboutRoutes(Prefix.parse(words[0]), words[0].contains("/"), rest);
    }
}
