package io.ribwatch.api.verdicts;

import io.ribwatch.rib.RouteId;
import io.ribwatch.ribpostgres.read.NamedTable;
import io.ribwatch.ribpostgres.read.RouteVersion;
import io.ribwatch.wire.bmp.View;
import io.ribwatch.wire.net.Prefix;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** All that the verdict on a version of a unicast route depends on. */
public record Subject(Claim claim, int peerId, View view, String path) {
    /** That an AS originates a prefix, to be judged by the RPKI of one moment. */
    public record Claim(Prefix prefix, @Nullable Long origin, Instant moment) {}

    /** Empty if there is no such version, or its family has no verdicts. */
    public static Optional<Subject> of(
            NamedTable table, RouteId route, @Nullable RouteVersion version, Instant moment) {
        Prefix prefix = route.prefix();
        if (version == null || prefix == null || !table.family().isUnicast()) {
            return Optional.empty();
        }
        return Optional.of(new Subject(
                new Claim(prefix, version.originAsn(), moment),
                table.peerId().value(),
                table.view(),
                version.asPath()));
    }
}
