package io.ribwatch.rib.rules;

import com.google.protobuf.ByteString;
import io.ribwatch.events.writer.RouteReport;
import io.ribwatch.events.writer.StoredDiscrepancy;
import io.ribwatch.events.writer.VersionName;
import io.ribwatch.rib.RouteId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How one connection's picture of one route differs from the RIB's. The connection <i>owes</i> the changes that the RIB has
 * from another, and what it says that may be older than the RIB is <i>held</i>. With neither, there is no discrepancy.
 */
public final class Discrepancy {
    /** A connection that is this many changes of one route behind is given up. */
    private static final int MAX_CHANGES = 1024;

    public record Key(RouteId route, long connection) {}

    /** @param notedAt when it last changed, by the clock of the connection's collector */
    public record Stored(Key key, long notedAt, StoredDiscrepancy state) {}

    final Key key;
    private final StoredDiscrepancy.Builder state;
    private long notedAt;

    Discrepancy(Stored stored) {
        key = stored.key;
        notedAt = stored.notedAt;
        state = stored.state.toBuilder();
    }

    Stored stored() {
        return new Stored(key, notedAt, state.build());
    }

    static VersionName name(@Nullable Version version) {
        return version == null ? VersionName.getDefaultInstance() : name(version.attributeIdBytes(), version.detail());
    }

    static VersionName name(RouteReport report) {
        return report.hasAttributes()
                ? name(report.getAttributes().getId(), report.getRoute().getDetailJson())
                : VersionName.getDefaultInstance();
    }

    private static VersionName name(ByteString attributes, String detail) {
        return VersionName.newBuilder()
                .setAttributes(attributes)
                .setDetailJson(detail)
                .build();
    }

    static boolean same(VersionName one, VersionName other) {
        return one.getAttributes().equals(other.getAttributes())
                && Json.same(one.getDetailJson(), other.getDetailJson());
    }

    long notedAt() {
        return notedAt;
    }

    boolean isSettled() {
        return state.getOwedCount() == 0 && state.getHeldCount() == 0;
    }

    boolean isHopeless() {
        return Math.max(state.getOwedCount(), state.getHeldCount()) >= MAX_CHANGES;
    }

    List<RouteReport> held() {
        return List.copyOf(state.getHeldList());
    }

    @Nullable
    RouteReport echo() {
        return state.hasEcho() ? state.getEcho() : null;
    }

    /** Whether the connection has ended up with the RIB's version, having skipped changes that undid each other. */
    boolean isMoot() {
        return state.getHeldCount() == 0 && same(state.getOwed(0), state.getOwed(state.getOwedCount() - 1));
    }

    /** Whether the RIB withdrew the route before the connection's dump got to it, so that it may never be mentioned. */
    boolean isGoneBeforeDump() {
        return state.getInDump()
                && state.getHeldCount() == 0
                && !state.hasEcho()
                && state.getOwed(state.getOwedCount() - 1).getAttributes().isEmpty();
    }

    boolean isExcused() {
        return state.getExcused();
    }

    /** The connection speaks of the route, which the RIB has as {@code current}. */
    void hear(RouteReport report, VersionName current, long time) {
        notedAt = time;
        List<VersionName> owed = state.getOwedCount() == 0 ? List.of(current) : List.copyOf(state.getOwedList());
        int place = indexOf(name(report), owed);
        if (place < 0) {
            if (!isHopeless()) {
                state.addHeld(report);
            }
        } else {
            state.clear();
            if (place < owed.size() - 1) {
                state.addAllOwed(owed.subList(place, owed.size())).setEcho(report);
            }
        }
    }

    /** The RIB has taken a change from another connection. */
    void follow(VersionName before, VersionName after, long time, boolean inDump, boolean excused) {
        notedAt = time;
        List<RouteReport> held = held();
        int place = indexOf(after, held.stream().map(Discrepancy::name).toList());
        if (place >= 0) {
            state.clear().addAllHeld(held.subList(place + 1, held.size()));
        } else if (!isHopeless()) {
            if (state.getOwedCount() == 0) {
                state.addOwed(before).setInDump(inDump);
            }
            state.addOwed(after).setExcused(excused);
        }
    }

    void settle() {
        state.clear();
    }

    private static int indexOf(VersionName wanted, List<VersionName> versions) {
        for (int i = 0; i < versions.size(); i++) {
            if (same(wanted, versions.get(i))) {
                return i;
            }
        }
        return -1;
    }
}
