package io.ribwatch.wire.update;

import io.ribwatch.wire.attribute.AttributeList;
import io.ribwatch.wire.attribute.AttributeRules;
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
     * @param ipv6NextHops its IPv4 routes may have IPv6 next hops (RFC 8950), which FRR reports by leaving NEXT_HOP out
     */
    public record Context(AttributeRules rules, boolean ipv6NextHops, Function<Family, PathIdGuess> pathIds) {
        public Context(AttributeRules rules, Function<Family, PathIdGuess> pathIds) {
            this(rules, false, pathIds);
        }
    }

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

        boolean plainRoutes = body.hasMore();
        PathAttributes path = plainRoutes || attributes.describesPath() || !attributes.isComplete()
                ? attributes.decode(context.rules)
                : null;
        if (faults.withdraws()) {
            recover(attributes, plainRoutes);
        }
        withdraw(Family.IPV4_UNICAST, withdrawn);
        multiprotocol(attributes, AttributeType.MP_UNREACH_NLRI);
        multiprotocol(attributes, AttributeType.MP_REACH_NLRI);
        announce(Family.IPV4_UNICAST, body, attributes.value(AttributeType.NEXT_HOP), true);
        List<Update.Announcement> announcements =
                path == null || reached.isEmpty() ? List.of() : announcements(attributes, path);
        Family endOfRib = null;
        // RFC 4724 section 2: beside any other attribute, an empty multiprotocol one is an UPDATE of no routes.
        if (!sawRoutes && faults.causes().isEmpty() && attributes.size() <= 1) {
            endOfRib = attributes.size() == 0 ? Family.IPV4_UNICAST : emptyFamily;
        }
        return new Update(withdrawals, announcements, endOfRib, notDecoded, faults.causes());
    }

    /** Treat-as-withdraw needs the routes (RFC 7606 section 5.2). If some may be out of reach, that is said. */
    private void recover(AttributeList attributes, boolean plainRoutes) throws MalformedException {
        if (attributes.isComplete() && (plainRoutes || attributes.value(AttributeType.MP_REACH_NLRI) != null)) {
            return;
        }
        attributes.recoverHiddenRoutes(family -> NlriFormat.of(family) != null);
        if (attributes.value(AttributeType.MP_REACH_NLRI) == null) {
            faults.lose("the malformed attribute may hide an MP_REACH_NLRI or MP_UNREACH_NLRI");
        }
    }

    private void multiprotocol(AttributeList attributes, AttributeType type) {
        ByteReader in = attributes.value(type);
        if (in == null) {
            return;
        }
        try {
            Family family = Family.read(in);
            emptyFamily = NlriFormat.of(family) == null ? null : family;
            if (type == AttributeType.MP_UNREACH_NLRI) {
                withdraw(family, in);
            } else if (in.hasMore()) {
                ByteReader nextHop = in.slice(in.u8(), "the next hop");
                announce(family, in.skip(Math.min(1, in.remaining())), nextHop, false);
            }
        } catch (MalformedException e) {
            faults.lose(type + " cannot be read and is skipped: " + e.getMessage());
        }
    }

    private void withdraw(Family family, ByteReader field) {
        NlriList list = routes(family, field, true);
        if (!list.routes().isEmpty()) {
            withdrawals.add(new Update.Withdrawal(family, list.routes()));
        }
    }

    /** @param plain the routes are in the UPDATE's own field, and the next hop is the NEXT_HOP attribute */
    private void announce(Family family, ByteReader field, @Nullable ByteReader nextHopField, boolean plain) {
        int firstPosition = position;
        NlriList list = routes(family, field, false);
        if (list.routes().isEmpty()) {
            return;
        }
        NextHop nextHop = NextHop.NONE;
        try {
            nextHop = nextHopField == null ? nextHop : NextHop.read(nextHopField.copy());
            checkNextHop(family, nextHopField == null ? 0 : nextHopField.remaining(), plain);
        } catch (MalformedException e) {
            // RFC 8955 section 4: a flow specification's next hop has no bearing on it.
            if (!family.isFlowspec()) {
                faults.withdraw(e.getMessage());
            }
        }
        reached.add(new Reach(family, list, firstPosition, nextHop));
    }

    /** Routers report routes that they hold with such next hops, so the routes stay. */
    private void checkNextHop(Family family, int bytes, boolean plain) {
        if (!context.rules.asReceived() || faults.withdraws() || !family.isUnicast()) {
            return;
        }
        boolean fits = plain
                ? bytes == 4 || (context.ipv6NextHops && (bytes == 0 || bytes == 16))
                : bytes == 16 || bytes == 32 || (bytes == 4 && !family.isV6());
        if (!fits) {
            faults.add((plain ? "NEXT_HOP" : "the next hop of MP_REACH_NLRI")
                    + (bytes == 0 ? " is missing" : " has " + bytes + " bytes, which does not fit " + family)
                    + "; the routes are kept");
        }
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
            for (String cause : list.faults()) {
                faults.add("one " + family + " route cannot be read and is skipped: " + cause);
            }
            position += list.size();
            return list;
        } catch (MalformedException e) {
            faults.lose("the " + family + (withdrawn ? " withdrawals" : " announcements")
                    + " cannot be read and are skipped: " + e.getMessage());
            return NlriList.EMPTY;
        }
    }

    private List<Update.Announcement> announcements(AttributeList list, PathAttributes attributes) {
        if (context.rules.asReceived() && !faults.withdraws()) {
            if (list.value(AttributeType.ORIGIN) == null) {
                faults.withdraw("ORIGIN is missing");
            } else if (!list.hasPath()) {
                faults.withdraw("AS_PATH is missing");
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
