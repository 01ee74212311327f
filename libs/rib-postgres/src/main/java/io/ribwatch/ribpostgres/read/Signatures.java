package io.ribwatch.ribpostgres.read;

import io.ribwatch.schema.Signature;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the groups of 16 attribute sets that may have some ASes, communities or next hops. A set's group is its {@code id >> 4}. */
public final class Signatures {
    /** Of the terms that a set must all have, so many narrow it down enough. */
    private static final int MOST_TERMS = 4;

    private static final int GROUPS = Signature.PACK / Signature.GROUP;

    /** The condition has an AND or an OR for each term, and so is put together in {@link #mask}. */
    private static final String PACKS = """
            SELECT coalesce(array_agg(pack), '{}') AS packs, coalesce(array_agg(mask), '{}') AS masks
            FROM (SELECT * FROM (SELECT pack, %s AS mask FROM rib_internal_signature OFFSET 0) s WHERE mask <> 0 LIMIT :most::integer) s
            """;

    private Signatures() {}

    /**
     * @param needs a set must have a term of each of these
     * @return all such groups, or more than {@code most} of them. Null if no need can be searched by
     */
    public static Uni<Long @Nullable []> groups(Snapshot snapshot, List<Set<String>> needs, int most) {
        List<Set<String>> chosen = needs.stream()
                .filter(need -> need.stream().allMatch(Signature::isSearchable))
                .sorted(Comparator.comparingInt(Set::size))
                .limit(MOST_TERMS)
                .toList();
        if (chosen.isEmpty()) {
            return Uni.createFrom().nullItem();
        }
        Arguments arguments = new Arguments()
                .with("most", most + 1)
                .with(
                        "places",
                        chosen.stream()
                                .flatMap(Set::stream)
                                .flatMapToInt(Signature::places)
                                .boxed()
                                .toArray(Integer[]::new));
        return snapshot.one(PACKS.formatted(mask(chosen)), arguments).map(Signatures::groups);
    }

    private static String mask(List<Set<String>> needs) {
        StringJoiner all = new StringJoiner(" & ");
        int place = 0;
        for (Set<String> need : needs) {
            StringJoiner any = new StringJoiner(" | ", "(", ")");
            for (int term = 0; term < need.size(); term++, place += Signature.PLACES) {
                any.add(IntStream.rangeClosed(place + 1, place + Signature.PLACES)
                        .mapToObj(index -> "get_byte(signature, (:places::integer[])[" + index + "])")
                        .collect(Collectors.joining(" & ", "(", ")")));
            }
            all.add(any.toString());
        }
        return all.toString();
    }

    private static Long[] groups(Row row) {
        Long[] packs = row.getArrayOfLongs("packs");
        Integer[] masks = row.getArrayOfIntegers("masks");
        return IntStream.range(0, packs.length * GROUPS)
                .filter(bit -> (masks[bit / GROUPS] & (1 << (bit % GROUPS))) != 0)
                .mapToObj(bit -> packs[bit / GROUPS] * GROUPS + bit % GROUPS)
                .toArray(Long[]::new);
    }
}
