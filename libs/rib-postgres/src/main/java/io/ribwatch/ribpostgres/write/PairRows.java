package io.ribwatch.ribpostgres.write;

import io.ribwatch.rib.rules.Batch;
import io.ribwatch.store.Columns;
import io.ribwatch.store.Sql;
import java.util.ArrayList;
import java.util.List;

/** Writes the (prefix, origin) pairs of one transaction that are not known to be stored. */
final class PairRows {
    private final Sql sql;
    private final SharedRows.Known known;
    private final List<Batch.PrefixOrigin> written = new ArrayList<>();

    PairRows(Sql sql, SharedRows.Known known) {
        this.sql = sql;
        this.known = known;
    }

    /** In sorted order, so that writers never wait in a circle. */
    void store(List<Batch.PrefixOrigin> pairs) {
        long[] keys = new long[2 * pairs.size()];
        for (int i = 0; i < keys.length; i++) {
            keys[i] = known.key(i % 2, pairs.get(i / 2));
        }
        int[] found = known.pairs.get(keys);
        for (int i = 0; i < found.length; i++) {
            if (found[i] == NumberCache.ABSENT) {
                written.add(pairs.get(i));
            }
        }
        if (known.collecting) {
            new Columns<>(written)
                    .inet(pair -> RouteColumns.inet(pair.prefix()))
                    .write(sql, "INSERT INTO pinned_prefix SELECT unnest($1::inet[])");
        }
        new Columns<>(written)
                .bigint(Batch.PrefixOrigin::seenAt)
                .inet(pair -> RouteColumns.inet(pair.prefix()))
                .bigint(Batch.PrefixOrigin::originAsn)
                .write(sql, """
                        INSERT INTO prefix_origin (first_seen, prefix, origin_asn)
                        SELECT from_micros(time), prefix, origin_asn
                        FROM unnest($1::bigint[], $2::inet[], $3::bigint[]) u(time, prefix, origin_asn)
                        ORDER BY 2, 3, 1
                        ON CONFLICT (prefix, origin_asn) DO NOTHING
                        """);
    }

    /** Once the transaction has committed. */
    void remember() {
        written.forEach(pair -> known.pairs.put(known.key(0, pair), known.key(1, pair), 0));
    }
}
