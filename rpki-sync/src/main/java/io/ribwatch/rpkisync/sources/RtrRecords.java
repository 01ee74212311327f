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
    private int entries;

    RtrRecords(Held before) {
        this.before = before;
        aspas = new HashMap<>(before.aspas);
    }

    void prefix(Pdu pdu) throws MalformedException {
        boolean v6 = pdu.type() == Pdu.IPV6_PREFIX;
        ByteReader in = pdu.body().exactly(v6 ? 24 : 12);
        boolean announce = (in.u8() & ANNOUNCE) != 0;
        int length = in.u8();
        int maxLength = in.u8();
        in.skip(1);
        Vrp vrp =
                new Vrp(new Prefix(v6 ? IpAddress.readV6(in) : IpAddress.readV4(in), length), maxLength, in.u32(), "");
        count(1);
        if (announce) {
            withdrawn.remove(vrp);
            announced.add(vrp);
        } else if (before.payload.vrps().contains(vrp)) {
            announced.remove(vrp);
            withdrawn.add(vrp);
        } else if (!announced.remove(vrp)) {
            throw new MalformedException(
                    "it withdraws " + vrp.prefix() + " of AS" + vrp.asn() + ", which it never announced");
        }
    }

    /** The flags are in the header, or, in the older layout, before the customer, with the family and a count. */
    void aspa(Pdu pdu) throws MalformedException {
        ByteReader in = pdu.body().multipleOf(4);
        boolean announce = ((pdu.field() >> 8) & ANNOUNCE) != 0;
        int family = 0;
        if (!announce && in.remaining() > 4 && (in.peek(2) << 8) + in.peek(3) == in.remaining() / 4 - 2) {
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
        if (announce) {
            aspas.put(key, providers);
        } else {
            aspas.remove(key);
        }
    }

    private void count(int more) throws MalformedException {
        entries += more;
        if (entries > Payload.MAX_ENTRIES) {
            throw new MalformedException("its answer has more than " + Payload.MAX_ENTRIES + " entries");
        }
    }

    Held finish() {
        if (entries == 0) {
            return before;
        }
        Payload.Builder payload = new Payload.Builder();
        before.payload.vrps().list().stream()
                .filter(vrp -> withdrawn.isEmpty() || !withdrawn.contains(vrp))
                .forEach(payload::add);
        announced.forEach(payload::add);
        aspas.forEach((key, providers) -> payload.add(key.customer, providers));
        return new Held(payload.build(), aspas);
    }
}
