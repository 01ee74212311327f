package io.ribwatch.wire.update;

import io.ribwatch.wire.attribute.AttributeList;
import io.ribwatch.wire.attribute.AttributeType;
import io.ribwatch.wire.attribute.Faults;
import io.ribwatch.wire.attribute.NextHop;
import io.ribwatch.wire.attribute.PathAttributes;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.nlri.NlriFormat;
import io.ribwatch.wire.nlri.NlriList;
import io.ribwatch.wire.nlri.PathIdGuess;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads one UPDATE so that a fault costs as little as RFC 7606 allows. */
public final class UpdateReader {
    /**
     * What the session says about how to read its UPDATEs.
     *
     * @param twoOctetAs the AS_PATH is known to have two-octet numbers
     * @param asReceived the UPDATE is a peer's own and must have ORIGIN and AS_PATH; a router's report of its own
     *     tables may leave them out
     */
    public record Context(boolean twoOctetAs, boolean asReceived, Function<Family, PathIdGuess> pathIds) {}

    private final Context context;
    private final Faults faults = new Faults();
    private final List<Update.Withdrawal> withdrawals = new ArrayList<>(1);
    private final List<Reach> reached = new ArrayList<>(1);
    private final Map<Family, Integer> notDecoded = new HashMap<>();
    private @Nullable Family emptyFamily;
    private boolean sawRoutes;
    private int position;

    private record Reach(Family family, NlriList list, int firstPosition, NextHop nextHop) {}

    private UpdateReader(Context context) {
        this.context = context;
    }

    /**
     * Reads an UPDATE's body.
     *
     * @throws MalformedException if not even its routes can be found
     */
    public static Update read(ByteReader body, Context context) throws MalformedException {
        return new UpdateReader(context).read(body);
    }

    private Update read(ByteReader body) throws MalformedException {
        ByteReader withdrawn = body.slice(body.u16(), "the withdrawn routes field");
        AttributeList attributes = AttributeList.split(body.slice(body.u16(), "the attribute list"), faults);

        withdraw(Family.IPV4_UNICAST, withdrawn);
        ByteReader unreach = attributes.value(AttributeType.MP_UNREACH_NLRI);
        if (unreach != null) {
            withdraw(multiprotocolFamily(unreach), unreach);
        }
        ByteReader reach = attributes.value(AttributeType.MP_REACH_NLRI);
        if (reach != null) {
            Family family = multiprotocolFamily(reach);
            ByteReader nextHop = reach.hasMore() ? reach.slice(reach.u8(), "the next hop") : reach;
            reach.skip(Math.min(1, reach.remaining()));
            announce(family, reach, nextHop);
        }
        announce(Family.IPV4_UNICAST, body, attributes.value(AttributeType.NEXT_HOP));

        List<Update.Announcement> announcements = reached.isEmpty() ? List.of() : announcements(attributes);
        Family endOfRib = null;
        if (!sawRoutes && faults.causes().isEmpty()) {
            endOfRib = attributes.isEmpty() ? Family.IPV4_UNICAST : emptyFamily;
        }
        return new Update(withdrawals, announcements, endOfRib, notDecoded, faults.causes());
    }

    private Family multiprotocolFamily(ByteReader in) throws MalformedException {
        Family family = Family.read(in);
        emptyFamily = NlriFormat.of(family) == null ? null : family;
        return family;
    }

    private void withdraw(Family family, ByteReader field) {
        NlriList list = routes(family, field, true);
        if (!list.routes().isEmpty()) {
            withdrawals.add(new Update.Withdrawal(family, list.routes()));
        }
    }

    private void announce(Family family, ByteReader field, @Nullable ByteReader nextHopField) {
        int firstPosition = position;
        NlriList list = routes(family, field, false);
        if (list.routes().isEmpty()) {
            return;
        }
        NextHop nextHop = NextHop.NONE;
        try {
            nextHop = nextHopField == null ? nextHop : NextHop.read(nextHopField);
        } catch (MalformedException e) {
            faults.withdraw(e.getMessage());
        }
        reached.add(new Reach(family, list, firstPosition, nextHop));
    }

    private NlriList routes(Family family, ByteReader field, boolean withdrawn) {
        if (!field.hasMore()) {
            return NlriList.EMPTY;
        }
        sawRoutes = true;
        NlriFormat format = NlriFormat.of(family);
        if (format == null) {
            notDecoded.merge(family, 1, Integer::sum);
            return NlriList.EMPTY;
        }
        try {
            NlriList list = context.pathIds.apply(family).read(field, format, withdrawn);
            if (list.skipped() > 0) {
                notDecoded.merge(family, list.skipped(), Integer::sum);
            }
            position += list.size();
            return list;
        } catch (MalformedException e) {
            faults.add("the " + family + (withdrawn ? " withdrawals" : " announcements")
                    + " cannot be read and are skipped: " + e.getMessage());
            return NlriList.EMPTY;
        }
    }

    private List<Update.Announcement> announcements(AttributeList list) {
        PathAttributes attributes = list.decode(context.twoOctetAs);
        for (AttributeType mandatory : List.of(AttributeType.ORIGIN, AttributeType.AS_PATH)) {
            if (context.asReceived && !faults.withdraws() && list.value(mandatory) == null) {
                faults.withdraw(mandatory + " is missing");
            }
        }
        List<Update.Announcement> announcements = new ArrayList<>(reached.size());
        for (Reach reach : reached) {
            if (faults.withdraws()) {
                withdrawals.add(new Update.Withdrawal(reach.family, reach.list.routes()));
            } else {
                announcements.add(new Update.Announcement(
                        reach.family, reach.list, reach.firstPosition, reach.nextHop, attributes));
            }
        }
        return announcements;
    }
}
