package io.ribwatch.wire.bgp;

import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.net.IpAddress;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A BGP OPEN.
 *
 * @param asn the four-octet AS where the speaker gave one
 * @param addPath for each family, {@link #RECEIVE} and {@link #SEND} as offered
 * @param capabilities each capability in words, such as {@code multiprotocol ipv6-unicast}
 */
public record Open(long asn, int holdTime, IpAddress bgpId, Map<Family, Integer> addPath, List<String> capabilities) {
    public static final int RECEIVE = 1;
    public static final int SEND = 2;

    private static final int CAPABILITIES_PARAMETER = 2;
    private static final int EXTENDED_LENGTH = 255;
    private static final int MULTIPROTOCOL = 1;
    private static final int ROLE = 9;
    private static final int FOUR_OCTET_AS = 65;
    private static final int ADD_PATH = 69;
    private static final String EXTENDED_NEXT_HOP_WORD = "extended-next-hop";
    private static final String MULTIPROTOCOL_WORD = "multiprotocol ";
    private static final String FOUR_OCTET_WORD = "four-octet-as";
    private static final List<String> ROLES =
            List.of("provider", "route-server", "route-server-client", "customer", "peer");
    private static final List<String> DIRECTIONS = List.of("none", "receive", "send", "both");
    private static final Map<Integer, String> NAMES = Map.of(
            2, "route-refresh",
            3, "outbound-route-filtering",
            5, EXTENDED_NEXT_HOP_WORD,
            6, "extended-message",
            8, "multiple-labels",
            70, "enhanced-route-refresh",
            73, "fqdn",
            128, "route-refresh");

    /** Takes one OPEN, header included, off {@code message}. */
    public static Open read(ByteReader message) throws MalformedException {
        ByteReader in = BgpMessage.body(message, BgpMessage.OPEN);
        in.skip(1);
        long asn = in.u16();
        int holdTime = in.u16();
        IpAddress bgpId = IpAddress.readV4(in);
        return readCapabilities(capabilityBytes(in), asn, holdTime, bgpId);
    }

    /** The ADD-PATH offers in a bare list of capabilities, as BMP version 4 sends it beside an UPDATE. */
    public static Map<Family, Integer> addPathOffers(ByteReader capabilities) throws MalformedException {
        return readCapabilities(capabilities, 0, 0, new IpAddress(false, 0, 0)).addPath();
    }

    private static ByteReader capabilityBytes(ByteReader in) throws MalformedException {
        int length = in.u8();
        boolean extended = length > 0 && in.peek(0) == EXTENDED_LENGTH;
        if (extended) {
            in.skip(1);
            length = in.u16();
        }
        ByteReader parameters = in.slice(length, "the OPEN's parameter list");
        ByteWriter capabilities = new ByteWriter();
        while (parameters.hasMore()) {
            int type = parameters.u8();
            byte[] value = parameters.bytes(extended ? parameters.u16() : parameters.u8());
            if (type == CAPABILITIES_PARAMETER) {
                capabilities.bytes(value);
            }
        }
        return new ByteReader(capabilities.toBytes(), "the capability list");
    }

    private static Open readCapabilities(ByteReader in, long twoOctetAsn, int holdTime, IpAddress bgpId)
            throws MalformedException {
        long asn = twoOctetAsn;
        Map<Family, Integer> addPath = new HashMap<>();
        Set<String> words = new LinkedHashSet<>();
        while (in.hasMore()) {
            int code = in.u8();
            ByteReader value = in.slice(in.u8(), "a capability");
            if (code == MULTIPROTOCOL && value.remaining() == 4) {
                words.add(MULTIPROTOCOL_WORD + new Family(value.u16(), value.u16() & 0xff));
            } else if (code == FOUR_OCTET_AS && value.remaining() == 4) {
                asn = value.u32();
                words.add(FOUR_OCTET_WORD);
            } else if (code == ROLE && value.remaining() == 1 && value.peek(0) < ROLES.size()) {
                words.add("role " + ROLES.get(value.u8()));
            } else if (code == ADD_PATH) {
                while (value.remaining() >= 4) {
                    Family family = Family.read(value);
                    int directions = value.u8() & (RECEIVE | SEND);
                    addPath.merge(family, directions, (a, b) -> a | b);
                    words.add("add-path " + family + " " + DIRECTIONS.get(directions));
                }
            } else if (code == GracefulRestart.CAPABILITY) {
                words.addAll(GracefulRestart.words(value));
            } else if (code == GracefulRestart.LONG_LIVED_CAPABILITY) {
                words.addAll(GracefulRestart.longLivedWords(value));
            } else {
                words.add(NAMES.getOrDefault(code, "capability-" + code));
            }
        }
        return new Open(asn, holdTime, bgpId, addPath, List.copyOf(words));
    }

    /** A speaker that names none has IPv4 unicast alone. */
    public List<Family> families() {
        List<Family> named = capabilities.stream()
                .filter(word -> word.startsWith(MULTIPROTOCOL_WORD))
                .map(word -> Family.parse(word.substring(MULTIPROTOCOL_WORD.length())))
                .toList();
        return named.isEmpty() ? List.of(Family.IPV4_UNICAST) : named;
    }

    public boolean hasFourOctetAs() {
        return capabilities.contains(FOUR_OCTET_WORD);
    }

    public boolean hasExtendedNextHop() {
        return capabilities.contains(EXTENDED_NEXT_HOP_WORD);
    }

    public boolean offers(Family family, int direction) {
        return (addPath.getOrDefault(family, 0) & direction) != 0;
    }
}
