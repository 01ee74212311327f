package io.ribwatch.api.stats;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.ribwatch.api.tables.Standing;
import io.ribwatch.network.Network;
import io.ribwatch.ribpostgres.read.Columns;
import io.ribwatch.wire.net.Prefix;
import io.vertx.mutiny.sqlclient.Row;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** What changed most in a period, noisiest first. */
public record Ranking<T>(
        Instant from,
        Instant to,

        @Schema(description = "Only the newest changes of the busiest tables were counted, so counts are lower bounds.")
        boolean sampled,

        @Schema(description = "How many changes were counted.")
        long counted,

        List<T> items) {

    public record NoisyPeer(
            String router,
            int routerId,
            String peer,
            int peerId,
            long peerAsn,
            @JsonUnwrapped Standing standing,
            long announcements,
            long withdrawals) {
        static NoisyPeer of(Row row, Network network) {
            return new NoisyPeer(
                    row.getString("router"),
                    row.getInteger("router_id"),
                    Columns.address(row.getString("peer")),
                    row.getInteger("peer_id"),
                    row.getLong("peer_asn"),
                    Standing.of(network, row.getInteger("peer_id")),
                    row.getLong("announcements"),
                    row.getLong("withdrawals"));
        }
    }

    public record NoisyPrefix(String prefix, long announcements, long withdrawals) {
        public NoisyPrefix {
            prefix = Prefix.parse(prefix).toString();
        }
    }

    public record NoisyOrigin(@Nullable Long originAsn, long announcements, long withdrawals) {}

    /** Every row has the totals. One without announcements stands for an empty ranking. */
    static <T> Ranking<T> of(Period period, List<Row> rows, Function<Row, T> item) {
        return new Ranking<>(
                period.from(),
                period.to(),
                !rows.isEmpty() && rows.get(0).getBoolean("sampled"),
                rows.isEmpty() ? 0 : rows.get(0).getLong("counted"),
                rows.stream()
                        .filter(row -> row.getValue("announcements") != null)
                        .map(item)
                        .toList());
    }
}
