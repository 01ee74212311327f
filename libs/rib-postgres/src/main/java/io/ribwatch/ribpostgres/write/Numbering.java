package io.ribwatch.ribpostgres.write;

import io.ribwatch.schema.Signature;
import io.ribwatch.store.Sql;
import io.vertx.sqlclient.Row;
import java.util.Collections;
import java.util.Iterator;

/**
 * The numbers that one partition gives to new destinations and attribute sets. It draws whole blocks and packs, so that what a peer
 * sends together is numbered together, and no two partitions write one signature. It is thrown away with a failed transaction.
 */
final class Numbering {
    /** Numbers in runs of one length, each of which starts at a multiple of it. */
    static final class Supply {
        private final int length;
        private final String draw;
        private long next;

        /** @param inUse a query with a row if the run {@code run} is in use, as after the sequence has come round or was set back */
        private Supply(int length, String sequence, String inUse) {
            this.length = length;
            draw = """
                    SELECT run FROM (SELECT nextval('%s') AS run FROM generate_series(1, $1::integer) OFFSET 0) drawn
                    WHERE NOT EXISTS (%s OFFSET 0)
                    """.formatted(sequence, inUse);
        }

        long[] take(Sql sql, int count) {
            long[] numbers = new long[count];
            Iterator<Row> runs = Collections.emptyIterator();
            for (int i = 0; i < count; i++) {
                if (next % length == 0) {
                    while (!runs.hasNext()) {
                        runs = sql.run(draw, (count - i + length - 1) / length).iterator();
                    }
                    next = runs.next().getLong(0) * length;
                }
                numbers[i] = next++;
            }
            return numbers;
        }
    }

    /** No table has both IP versions in quantity, so they do not share blocks. */
    final Supply ipv4 = destinations();

    final Supply others = destinations();
    final Supply sets =
            new Supply(Signature.PACK, "attribute_pack", "SELECT FROM attribute_signature WHERE pack = run");

    private long openPack = -1;
    private Signature openSignature = new Signature();

    private static Supply destinations() {
        return new Supply(
                RouteBlock.SIZE,
                "destination_block",
                "SELECT FROM destination WHERE number BETWEEN run << 6 AND run << 6 | 63");
    }

    /** The signature that a set belongs in, with those before it. Sets must come in the order of their numbers. */
    Signature signature(long set) {
        if (set / Signature.PACK != openPack) {
            openPack = set / Signature.PACK;
            openSignature = new Signature();
        }
        return openSignature;
    }
}
