package io.ribwatch.rpkisync.sources;

import io.ribwatch.rpki.Vrp;
import io.ribwatch.rpkisync.data.Payload;
import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.net.Prefix;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A cache's records while an answer changes them. The result counts only after End of Data. */
final class RtrRecords {
    private static final int ANNOUNCE = 1;

    /** Drafts up to the tenth had one ASPA for each address family. */
    record AspaKey(long customer, int family) {}

    /** What a complete answer left. */
    record Held(Payload payload, Map<AspaKey, List<Long>> aspas) {
        static final Held NOTHING = new Held(Payload.EMPTY, Map.of());
    }

    private final Held before;
    private final Set<Vrp> announced = new LinkedHashSet<>();
    private final Set<Vrp> withdrawn = new HashSet<>();
    private final Map<AspaKey, List<Long>> aspas;
    private final Set<AspaKey> announcedAspas = new HashSet<>();

    /** In the older layout one family may be without providers, if by the end of the answer the other has some. */
    private final Map<Long, Pdu> withoutProviders = new HashMap<>();

    private int entries;

    RtrRecords(Held before) {
        this.before = before;
        aspas = new HashMap<>(before.aspas);
    }

    void prefix(Pdu pdu) throws MalformedException, RtrFault {
        ByteReader in = pdu.body();
        boolean announce = (in.u8() & ANNOUNCE) != 0;
        Vrp vrp = readVrp(in, pdu.type() == Pdu.IPV6_PREFIX);
        count(1);
        if (announce) {
            // StayRTR announces a VRP again if it went and came back between two of our queries.
            if (!announced.add(vrp)) {
                throw pdu.fault(RtrError.DUPLICATE_ANNOUNCEMENT, "it announces " + name(vrp) + " twice");
            }
        } else if (!holds(vrp)) {
            throw unknown(pdu, name(vrp));
        } else {
            announced.remove(vrp);
            withdrawn.add(vrp);
        }
    }

    private boolean holds(Vrp vrp) {
        return announced.contains(vrp) || (before.payload.vrps().contains(vrp) && !withdrawn.contains(vrp));
    }

    private static Vrp readVrp(ByteReader in, boolean v6) throws MalformedException {
        int length = in.u8();
        int maxLength = in.u8();
        in.skip(1);
        IpAddress address = v6 ? IpAddress.readV6(in) : IpAddress.readV4(in);
        try {
            Prefix prefix = new Prefix(address, length);
            if (!prefix.address().equals(address)) {
                throw new MalformedException("its prefix " + address + "/" + length + " has host bits set");
            }
            return new Vrp(prefix, maxLength, in.u32(), "");
        } catch (IllegalArgumentException e) {
            throw new MalformedException(Feed.describe(e));
        }
    }

    private static String name(Vrp vrp) {
        return vrp.prefix() + " of AS" + vrp.asn();
    }

    /** The flags are in the header, or, in the older layout, before the customer, with the family and a count. */
    void aspa(Pdu pdu) throws MalformedException, RtrFault {
        ByteReader in = pdu.body().multipleOf(4);
        boolean announce = ((pdu.field() >> 8) & ANNOUNCE) != 0;
        boolean older = !announce && in.remaining() > 4 && (in.peek(2) << 8) + in.peek(3) == in.remaining() / 4 - 2;
        int family = 0;
        if (older) {
            announce = (in.u8() & ANNOUNCE) != 0;
            family = in.u8();
            in.skip(2);
        }
        AspaKey key = new AspaKey(in.u32(), family);
        List<Long> providers = new ArrayList<>();
        while (in.hasMore()) {
            providers.add(in.u32());
        }
        count(1 + providers.size());
        // The draft also forbids AS0 among other providers, and providers in a withdrawal, but Routinator and RTRTR
        // send both.
        if (!older && announce && providers.isEmpty()) {
            throw noProviders(pdu, key.customer);
        }
        if (announce) {
            aspas.put(key, providers);
            announcedAspas.add(key);
            if (providers.isEmpty()) {
                withoutProviders.put(key.customer, pdu);
            }
            return;
        }
        // StayRTR 0.5 changes an ASPA by announcing the new providers and then withdrawing the old ones.
        boolean replaced = older && announcedAspas.contains(key) && !providers.equals(aspas.get(key));
        if (!replaced && aspas.remove(key) == null) {
            throw unknown(pdu, "an ASPA of AS" + key.customer);
        }
    }

    private static RtrFault noProviders(Pdu pdu, long customer) {
        return pdu.fault(RtrError.ASPA_PROVIDER_LIST, "its ASPA of AS" + customer + " has no providers");
    }

    private static RtrFault unknown(Pdu pdu, String record) {
        return pdu.fault(RtrError.UNKNOWN_WITHDRAWAL, "it withdraws " + record + ", which it never announced");
    }

    private void count(int more) throws RtrFault {
        entries += more;
        if (entries > Payload.MAX_ENTRIES) {
            throw tooLarge("its answer has more than " + Payload.MAX_ENTRIES + " entries");
        }
    }

    /** The limit is ours, and no PDU's fault. */
    private static RtrFault tooLarge(String message) {
        return new RtrFault(RtrError.INTERNAL_ERROR, new byte[0], message);
    }

    Held finish() throws RtrFault {
        if (entries == 0) {
            return before;
        }
        Payload payload = build();
        for (Map.Entry<Long, Pdu> empty : withoutProviders.entrySet()) {
            if (!payload.aspas().containsKey(empty.getKey())) {
                throw noProviders(empty.getValue(), empty.getKey());
            }
        }
        return new Held(payload, aspas);
    }

    private Payload build() throws RtrFault {
        try {
            Payload.Builder payload = new Payload.Builder();
            before.payload.vrps().list().stream()
                    .filter(vrp -> withdrawn.isEmpty() || !withdrawn.contains(vrp))
                    .forEach(payload::add);
            announced.forEach(payload::add);
            aspas.forEach((key, providers) -> {
                if (!providers.isEmpty()) {
                    payload.add(key.customer, providers);
                }
            });
            return payload.build();
        } catch (IllegalArgumentException e) {
            throw tooLarge(Feed.describe(e));
        }
    }
}
