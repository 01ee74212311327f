package io.ribwatch.wire.bgp;

import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An address family, named as the API names it. */
public record Family(int afi, int safi) {
    public static final Family IPV4_UNICAST = new Family(1, 1);
    public static final Family IPV6_UNICAST = new Family(2, 1);
    public static final Family EVPN = new Family(25, 70);
    public static final Family LINK_STATE = new Family(16388, 71);
    public static final Family RTC = new Family(1, 132);

    public static final int SAFI_UNICAST = 1;
    public static final int SAFI_MULTICAST = 2;
    public static final int SAFI_LABELED = 4;
    public static final int SAFI_MVPN = 5;
    public static final int SAFI_SR_POLICY = 73;
    public static final int SAFI_VPN = 128;
    public static final int SAFI_FLOWSPEC = 133;
    public static final int SAFI_VPN_FLOWSPEC = 134;

    private static final Pattern NUMBERED = Pattern.compile("afi(\\d{1,5})-safi(\\d{1,3})");
    private static final Map<Family, String> NAMES = names();

    private static Map<Family, String> names() {
        Map<Family, String> names = new LinkedHashMap<>();
        for (int afi = 1; afi <= 2; afi++) {
            String ip = afi == 1 ? "ipv4-" : "ipv6-";
            names.put(new Family(afi, SAFI_UNICAST), ip + "unicast");
            names.put(new Family(afi, SAFI_MULTICAST), ip + "multicast");
            names.put(new Family(afi, SAFI_LABELED), ip + "labeled");
            names.put(new Family(afi, SAFI_VPN), ip + "vpn");
            names.put(new Family(afi, SAFI_FLOWSPEC), ip + "flowspec");
            names.put(new Family(afi, SAFI_VPN_FLOWSPEC), ip + "vpn-flowspec");
            names.put(new Family(afi, SAFI_MVPN), ip + "mvpn");
            names.put(new Family(afi, SAFI_SR_POLICY), ip + "sr-policy");
        }
        names.put(EVPN, "evpn");
        names.put(LINK_STATE, "link-state");
        names.put(RTC, "rtc");
        return names;
    }

    /** Reads an AFI and a SAFI. */
    public static Family read(ByteReader in) throws MalformedException {
        return new Family(in.u16(), in.u8());
    }

    /** @throws IllegalArgumentException if no family has that name */
    public static Family parse(String name) {
        for (Map.Entry<Family, String> known : NAMES.entrySet()) {
            if (known.getValue().equals(name)) {
                return known.getKey();
            }
        }
        Matcher numbered = NUMBERED.matcher(name);
        if (!numbered.matches()) {
            throw new IllegalArgumentException("'" + name + "' is not a family; use one of "
                    + String.join(", ", NAMES.values()) + ", or afi<N>-safi<M>");
        }
        return new Family(Integer.parseInt(numbered.group(1)), Integer.parseInt(numbered.group(2)));
    }

    public boolean isV6() {
        return afi == 2;
    }

    public boolean isUnicast() {
        return equals(IPV4_UNICAST) || equals(IPV6_UNICAST);
    }

    /** With or without a VPN. */
    public boolean isFlowspec() {
        return safi == SAFI_FLOWSPEC || safi == SAFI_VPN_FLOWSPEC;
    }

    @Override
    public String toString() {
        String name = NAMES.get(this);
        return name != null ? name : "afi" + afi + "-safi" + safi;
    }
}
