package io.ribwatch.ribpostgres.write;

import static java.util.Objects.requireNonNullElse;

import io.ribwatch.events.v1.AttributeSet;
import io.ribwatch.rib.rules.Batch;
import io.ribwatch.schema.SchemaLocks;
import io.ribwatch.store.Columns;
import io.ribwatch.store.Database;
import io.ribwatch.store.Sql;
import io.vertx.sqlclient.Row;
import java.security.SecureRandom;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Writes the rows that all partitions share: attribute sets and (prefix, origin) pairs. They go last in a transaction
 * and in sorted order, so that writers wait for each other only briefly and never in a circle.
 */
public final class SharedRows {

    private static final int SET_CACHE_BITS = 22;
    private static final int PAIR_CACHE_BITS = 22;

    /** Nobody who announces routes knows it, so nobody can make two fingerprints equal. */
    private final long secret = new SecureRandom().nextLong() | 1;

    /** What is known to be stored. It holds for one epoch of garbage collection. */
    private record Known(String epoch, FingerprintCache sets, FingerprintCache pairs) {}

    private @Nullable Known known;

    /** Returns what to run once the transaction has committed. */
    Runnable write(Sql sql, Batch batch) {
        if (batch.attributeSets.isEmpty()) {
            return () -> {};
        }
        sql.run("SELECT pg_advisory_xact_lock_shared($1)::text", SchemaLocks.SHARED_ROWS);
        // The incarnation tells a database that was restored or failed over from the one that the cache is about.
        Row garbage = sql.one(
                "SELECT collecting, concat_ws(' ', epoch, tableoid, " + Database.INCARNATION + ") FROM garbage_state");
        if (garbage.getBoolean(0)) {
            pin(sql, batch);
            insertSets(sql, batch.attributeSets.entrySet());
            insertPairs(sql, batch.prefixOrigins);
            return () -> {};
        }
        Known stored = known(garbage.getString(1));
        List<Map.Entry<UUID, AttributeSet>> sets = batch.attributeSets.entrySet().stream()
                .filter(set -> !stored.sets.contains(fingerprint(set.getKey())))
                .toList();
        List<Batch.PrefixOrigin> pairs = batch.prefixOrigins.stream()
                .filter(pair -> !stored.pairs.contains(fingerprint(pair)))
                .toList();
        insertSets(sql, sets);
        insertPairs(sql, pairs);
        return () -> {
            sets.forEach(set -> stored.sets.add(fingerprint(set.getKey())));
            pairs.forEach(pair -> stored.pairs.add(fingerprint(pair)));
        };
    }

    private synchronized Known known(String epoch) {
        if (known == null || !known.epoch.equals(epoch)) {
            known = new Known(epoch, new FingerprintCache(SET_CACHE_BITS), new FingerprintCache(PAIR_CACHE_BITS));
        }
        return known;
    }

    private long fingerprint(UUID set) {
        return set.getMostSignificantBits() * secret + set.getLeastSignificantBits();
    }

    private long fingerprint(Batch.PrefixOrigin pair) {
        return pair.prefix().hash(secret * (2 + requireNonNullElse(pair.originAsn(), -1L)));
    }

    private static void pin(Sql sql, Batch batch) {
        new Columns<>(batch.attributeSets.keySet())
                .uuid(id -> id)
                .write(sql, "INSERT INTO pinned_attribute_set SELECT unnest($1::uuid[])");
        new Columns<>(batch.prefixOrigins)
                .inet(pair -> RouteColumns.inet(pair.prefix()))
                .write(sql, "INSERT INTO pinned_prefix SELECT unnest($1::inet[])");
    }

    private static void insertSets(Sql sql, Collection<Map.Entry<UUID, AttributeSet>> sets) {
        new Columns<>(sets)
                .uuid(Map.Entry::getKey)
                .bigint(set ->
                        unsigned(set.getValue().hasOriginAsn(), set.getValue().getOriginAsn()))
                .bigint(set -> unsigned(set.getValue().hasMed(), set.getValue().getMed()))
                .bigint(set ->
                        unsigned(set.getValue().hasLocalPref(), set.getValue().getLocalPref()))
                .bigint(set -> unsigned(
                        set.getValue().hasAggregatorAsn(), set.getValue().getAggregatorAsn()))
                .bool(set -> set.getValue().getAtomicAggregate())
                .text(set -> set.getValue().getOrigin())
                .text(set -> set.getValue().getAsPath())
                .text(set -> set.getValue().getNextHop())
                .text(set -> set.getValue().getLinkLocalNextHop())
                .text(set -> set.getValue().getAggregatorAddress())
                .text(set -> set.getValue().getOriginatorId())
                .text(set -> String.join(" ", set.getValue().getClusterListList()))
                .text(set -> String.join(" ", set.getValue().getCommunitiesList()))
                .text(set -> String.join(" ", set.getValue().getLargeCommunitiesList()))
                .text(set -> String.join(" ", set.getValue().getExtendedCommunitiesList()))
                .text(set -> set.getValue().getOtherJson())
                .write(sql, """
                        INSERT INTO attribute_set (id, origin_asn, med, local_pref, aggregator_asn, atomic_aggregate,
                            origin, as_path, next_hop, link_local_next_hop, aggregator_address, originator_id,
                            cluster_list, communities, large_communities, extended_communities, other)
                        SELECT id, origin_asn, med, local_pref, aggregator_asn, atomic_aggregate,
                            origin, coalesce(as_path, ''), next_hop::inet, link_local::inet, aggregator::inet,
                            originator::inet, cluster_list, communities, large, extended, other::jsonb
                        FROM unnest($1::uuid[], $2::bigint[], $3::bigint[], $4::bigint[], $5::bigint[], $6::boolean[],
                            $7::text[], $8::text[], $9::text[], $10::text[], $11::text[], $12::text[],
                            $13::text[], $14::text[], $15::text[], $16::text[], $17::text[])
                            u(id, origin_asn, med, local_pref, aggregator_asn, atomic_aggregate, origin, as_path,
                                next_hop, link_local, aggregator, originator, cluster_list, communities, large,
                                extended, other)
                        ORDER BY id
                        ON CONFLICT DO NOTHING
                        """);
    }

    private static void insertPairs(Sql sql, List<Batch.PrefixOrigin> pairs) {
        new Columns<>(pairs)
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

    private static @Nullable Long unsigned(boolean present, int value) {
        return present ? Integer.toUnsignedLong(value) : null;
    }
}
