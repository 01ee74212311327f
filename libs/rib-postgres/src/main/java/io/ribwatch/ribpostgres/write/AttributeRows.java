package io.ribwatch.ribpostgres.write;

import static java.util.Objects.requireNonNull;

import io.ribwatch.events.v1.AttributeSet;
import io.ribwatch.schema.Signature;
import io.ribwatch.store.Columns;
import io.ribwatch.store.Sql;
import io.vertx.core.buffer.Buffer;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The attribute sets that one transaction names. The rules know a set by its digest, and the tables by its ID. */
final class AttributeRows {
    private static final String IDS =
            "SELECT coalesce(string_agg(int8send(id) || uuid_send(digest), ''), '') FROM attribute_set WHERE ";

    private record NewSet(long id, UUID digest, AttributeSet set) {}

    private final Sql sql;
    private final Numbering numbering;
    private final Map<UUID, Long> ids = new HashMap<>();
    private final Map<Long, UUID> digests = new HashMap<>();

    AttributeRows(Sql sql, Numbering numbering) {
        this.sql = sql;
        this.numbering = numbering;
    }

    /** Of a set that has been loaded or stored. */
    long id(UUID digest) {
        return requireNonNull(ids.get(digest), "an attribute set has no ID");
    }

    /** Of a set that has been loaded. One that the database has lost equals no other, so its routes are mended when they come again. */
    UUID digest(long id) {
        UUID digest = digests.get(id);
        if (digest == null) {
            digest = new UUID(0, id);
            ids.put(digest, id);
        }
        return digest;
    }

    void load(Collection<Long> wanted) {
        learn(
                IDS + "id = ANY ($1::bigint[])",
                wanted.stream().filter(id -> !digests.containsKey(id)).toArray(Long[]::new));
    }

    private void lookUp(Stream<UUID> wanted) {
        learn(IDS + "digest = ANY ($1::uuid[])", wanted.toArray(UUID[]::new));
    }

    private void learn(String query, Object[] wanted) {
        if (wanted.length > 0) {
            ByteBuffer found =
                    ByteBuffer.wrap(sql.one(query, (Object) wanted).getBuffer(0).getBytes());
            while (found.hasRemaining()) {
                Long id = found.getLong();
                UUID digest = new UUID(found.getLong(), found.getLong());
                ids.put(digest, id);
                digests.put(id, digest);
            }
        }
    }

    /** New sets are inserted in sorted order, so that writers never wait in a circle. */
    void store(Map<UUID, AttributeSet> sets, boolean pin) {
        if (pin) {
            new Columns<>(sets.keySet())
                    .uuid(digest -> digest)
                    .write(sql, "INSERT INTO pinned_attribute_set SELECT unnest($1::uuid[])");
        }
        lookUp(sets.keySet().stream().filter(digest -> !ids.containsKey(digest)));
        List<UUID> absent = sets.keySet().stream()
                .filter(digest -> !ids.containsKey(digest))
                .sorted()
                .toList();
        if (absent.isEmpty()) {
            return;
        }
        long[] numbers = numbering.sets.take(sql, absent.size());
        List<NewSet> rows = IntStream.range(0, numbers.length)
                .mapToObj(i -> new NewSet(numbers[i], absent.get(i), requireNonNull(sets.get(absent.get(i)))))
                .toList();
        if (insert(rows) == rows.size()) {
            rows.forEach(row -> ids.put(row.digest, row.id));
        } else {
            lookUp(absent.stream());
        }
        sign(rows);
    }

    private int insert(List<NewSet> rows) {
        Columns<NewSet> columns = new Columns<>(rows)
                .bigint(NewSet::id)
                .uuid(NewSet::digest)
                .integer(row -> row.set.hasOriginAsn() ? row.set.getOriginAsn() : null)
                .integer(row -> row.set.hasMed() ? row.set.getMed() : null)
                .integer(row -> row.set.hasLocalPref() ? row.set.getLocalPref() : null)
                .integer(row -> row.set.hasAggregatorAsn() ? row.set.getAggregatorAsn() : null)
                .bool(row -> row.set.getAtomicAggregate())
                .text(row -> row.set.getOrigin())
                .text(row -> row.set.getAsPath())
                .text(row -> row.set.getNextHop())
                .text(row -> row.set.getLinkLocalNextHop())
                .text(row -> row.set.getAggregatorAddress())
                .text(row -> row.set.getOriginatorId())
                .text(row -> words(row.set.getClusterListList()))
                .text(row -> words(row.set.getCommunitiesList()))
                .text(row -> words(row.set.getLargeCommunitiesList()))
                .text(row -> words(row.set.getExtendedCommunitiesList()))
                .text(row -> row.set.getOtherJson());
        return sql.run("""
                INSERT INTO attribute_set (id, digest, origin_asn, med, local_pref, aggregator_asn, atomic_aggregate, origin, as_path,
                    next_hop, link_local_next_hop, aggregator_address, originator_id, cluster_list, communities, large_communities,
                    extended_communities, other)
                SELECT unnest($1::bigint[]), unnest($2::uuid[]), unnest($3::integer[]), unnest($4::integer[]), unnest($5::integer[]),
                    unnest($6::integer[]), nullif(unnest($7::boolean[]), false), nullif(unnest(array_replace($8::text[], NULL, '')), 'igp'),
                    unnest(array_replace($9::text[], NULL, '')),
                    unnest($10::text[])::inet, unnest($11::text[])::inet, unnest($12::text[])::inet, unnest($13::text[])::inet,
                    unnest($14::text[]), unnest($15::text[]), unnest($16::text[]), unnest($17::text[]), unnest($18::text[])::jsonb
                ON CONFLICT (digest) DO NOTHING
                """, columns.toParameters()).rowCount();
    }

    private void sign(List<NewSet> rows) {
        Map<Long, Signature> packs = new LinkedHashMap<>();
        for (NewSet row : rows) {
            Signature signature = numbering.signature(row.id);
            packs.put(row.id / Signature.PACK, signature);
            signature.add(row.id, row.set.getAsPath());
            signature.add(row.id, row.set.getNextHop());
            signature.add(row.id, row.set.getLinkLocalNextHop());
            row.set.getCommunitiesList().forEach(community -> signature.add(row.id, community));
            row.set.getLargeCommunitiesList().forEach(community -> signature.add(row.id, community));
            row.set.getExtendedCommunitiesList().forEach(community -> signature.add(row.id, community));
        }
        new Columns<>(packs.entrySet())
                .bigint(Map.Entry::getKey)
                .bytea(pack -> Buffer.buffer(pack.getValue().toBytes()))
                .write(sql, """
                INSERT INTO attribute_signature SELECT unnest($1::bigint[]), unnest($2::bytea[])
                ON CONFLICT (pack) DO UPDATE SET signature = excluded.signature
                """);
    }

    private static String words(List<String> list) {
        return list.isEmpty() ? "" : String.join(" ", list);
    }
}
