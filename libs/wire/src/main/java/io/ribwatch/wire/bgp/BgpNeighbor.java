package io.ribwatch.wire.bgp;

import static java.util.Objects.requireNonNullElse;

import io.ribwatch.wire.net.IpAddress;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A router that may open a plain BGP session, as a setting or an option lists it.
 *
 * @param name empty if it goes by its address
 */
public record BgpNeighbor(String name, IpAddress address, long asn) {
    private static final Pattern FORM = Pattern.compile("(?:([\\w.-]{1,255})@)?([^@=]+)=([^@=]+)");
    private static final Pattern ASN = Pattern.compile("(?i:AS)?(\\d{1,10})");
    private static final long LAST_ASN = 0xffff_fffeL;
    private static final long AS_TRANS = 23456;

    /** @throws IllegalArgumentException if an entry is bad, or two have one address */
    public static Map<IpAddress, BgpNeighbor> byAddress(List<String> entries) {
        Map<IpAddress, BgpNeighbor> neighbors = new LinkedHashMap<>();
        for (String entry : entries) {
            BgpNeighbor neighbor = parse(entry.strip());
            if (neighbors.put(neighbor.address, neighbor) != null) {
                throw new IllegalArgumentException(neighbor.address + " is listed twice");
            }
        }
        return neighbors;
    }

    private static BgpNeighbor parse(String text) {
        Matcher form = FORM.matcher(text);
        if (!form.matches()) {
            throw new IllegalArgumentException(
                    "'" + text + "' is not ADDRESS=AS or NAME@ADDRESS=AS, such as edge1@192.0.2.1=64500");
        }
        IpAddress address = IpAddress.tryParse(form.group(2))
                .filter(parsed -> !parsed.isZero() && !parsed.isV6LinkLocal())
                .orElseThrow(() -> new IllegalArgumentException(
                        "'" + form.group(2) + "' is not a router's IP address, or is a link-local one"));
        return new BgpNeighbor(requireNonNullElse(form.group(1), ""), address, parseAsn(form.group(3)));
    }

    /** @throws IllegalArgumentException if no speaker can have this AS */
    public static long parseAsn(String text) {
        Matcher digits = ASN.matcher(text);
        long asn = digits.matches() ? Long.parseLong(digits.group(1)) : 0;
        if (asn == 0 || asn > LAST_ASN || asn == AS_TRANS) {
            throw new IllegalArgumentException(
                    "'" + text + "' is not an AS number from 1 to " + LAST_ASN + ", other than " + AS_TRANS);
        }
        return asn;
    }
}
