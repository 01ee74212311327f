package io.ribwatch.rib.rules;

import io.ribwatch.events.v1.BmpRecord;
import io.ribwatch.events.v1.ImportedFile;
import io.ribwatch.events.v1.PeerBatch;
import io.ribwatch.events.v1.PeerEvent;
import io.ribwatch.events.v1.RouteName;
import io.ribwatch.events.v1.RoutesAnnounced;
import io.ribwatch.events.v1.RoutesWithdrawn;
import io.ribwatch.rib.RouteId;
import io.ribwatch.rib.TableId;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bmp.View;
import io.ribwatch.wire.net.IpAddress;
import java.util.List;
import java.util.Optional;

/** Tells a record that is bad in itself from one that failed for a fault of the writer or the database. */
public final class RecordCheck {
    private static final TableId ANY_TABLE = new TableId(1);

    private RecordCheck() {}

    /** Why no writer could ever apply the record. */
    public static Optional<String> fault(BmpRecord record) {
        try {
            checkEnvelope(record);
            if (record.hasPeer()) {
                check(record.getPeer());
            }
            return Optional.empty();
        } catch (IllegalArgumentException e) {
            return Optional.of(String.valueOf(e.getMessage()));
        }
    }

    /** The part that is cheap, and that nothing else would notice. */
    static void checkEnvelope(BmpRecord record) {
        require(record.getTimeMicros() > 0, "the record has no time");
        require(
                record.getBodyCase() != BmpRecord.BodyCase.BODY_NOT_SET,
                "the record has no body that this release knows");
        if (record.hasPeer() || record.hasOpened() || record.hasClosed()) {
            require(
                    !record.getConnection().getRouter().getKey().isEmpty()
                            && record.getConnection().getStartedMicros() > 0,
                    "the record names no router or no connection");
        }
        if (record.getOpened().hasFile()) {
            ImportedFile file = record.getOpened().getFile();
            require(file.getFirstMicros() != 0 && file.getLastMicros() != 0, "the imported file has no times");
        }
    }

    public static void checkAddress(String peer) {
        require(
                IpAddress.parse(peer).toString().equals(peer),
                "the peer's address " + peer + " is not in its usual form");
    }

    private static void check(PeerBatch batch) {
        checkAddress(batch.getPeer().getAddress());
        batch.getAttributeSetsList().forEach(set -> Version.attributeId(set.getId()));
        for (PeerEvent event : batch.getEventsList()) {
            switch (event.getBodyCase()) {
                case ANNOUNCED -> {
                    RoutesAnnounced routes = event.getAnnounced();
                    require(
                            Integer.compareUnsigned(routes.getAttributeSet(), batch.getAttributeSetsCount()) < 0,
                            "an announcement refers to an attribute set that the record lacks");
                    check(routes.getView(), routes.getFamily(), routes.getRoutesList());
                }
                case WITHDRAWN -> {
                    RoutesWithdrawn routes = event.getWithdrawn();
                    check(routes.getView(), routes.getFamily(), routes.getRoutesList());
                }
                case END_OF_RIB ->
                    check(event.getEndOfRib().getView(), event.getEndOfRib().getFamily(), List.of());
                case DUMP -> check(event.getDump().getView(), event.getDump().getFamily(), List.of());
                case UP, DOWN, STATISTICS, BODY_NOT_SET -> {}
            }
        }
    }

    private static void check(String view, String family, List<RouteName> routes) {
        View.parse(view);
        boolean unicast = Family.parse(family).isUnicast();
        for (RouteName route : routes) {
            require(RouteId.of(ANY_TABLE, route).prefix() != null || !unicast, "a unicast route has no prefix");
            Json.tree(route.getDetailJson());
        }
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new IllegalArgumentException(otherwise);
        }
    }
}
