package io.ribwatch.api.verdicts;

import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bmp.View;
import io.vertx.core.json.JsonObject;
import io.vertx.mutiny.sqlclient.Row;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** All that the verdict on a version of a unicast route depends on. */
public record Subject(Claim claim, int peerId, View view, String path) {
    private static final Set<String> FAMILIES = Set.of(Family.IPV4_UNICAST.toString(), Family.IPV6_UNICAST.toString());

    /** That an AS originates a prefix, to be judged by the RPKI of one moment. */
    public record Claim(String prefix, @Nullable Long origin, Instant moment) {}

    /** Reads the attribute set in {@code <version>set}. Empty if there is none, or its family has no verdicts. */
    public static Optional<Subject> of(Row row, String version, Instant moment) {
        if (!FAMILIES.contains(row.getString("family")) || !(row.getValue(version + "set") instanceof JsonObject set)) {
            return Optional.empty();
        }
        return Optional.of(new Subject(
                new Claim(row.getString("prefix_text"), set.getLong("origin_asn"), moment),
                row.getInteger("peer_id"),
                View.parse(row.getString("view")),
                set.getString("as_path")));
    }
}
