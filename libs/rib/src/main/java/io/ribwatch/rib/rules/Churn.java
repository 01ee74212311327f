package io.ribwatch.rib.rules;

import io.ribwatch.rib.TableId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A batch's share of the rollups. Announcements and withdrawals are those of the history. */
public final class Churn {
    private static final long MINUTE = 60_000_000;

    /** One table in one minute. {@code routes} is its size after the last change. */
    public static final class Bucket {
        public final TableId table;
        public final long minute;
        public long announcements;
        public long withdrawals;
        public long routes;

        private Bucket(TableId table, long minute) {
            this.table = table;
            this.minute = minute;
        }
    }

    private final List<Bucket> buckets = new ArrayList<>();
    private final Map<Table, Bucket> latest = new HashMap<>();

    /** A table's times never go back, so only its latest bucket can still grow. */
    void count(Table table, long time, long announcements, long withdrawals) {
        long minute = time - time % MINUTE;
        Bucket bucket = latest.get(table);
        if (bucket == null || bucket.minute != minute) {
            bucket = new Bucket(table.id, minute);
            latest.put(table, bucket);
            buckets.add(bucket);
        }
        bucket.announcements += announcements;
        bucket.withdrawals += withdrawals;
        bucket.routes = table.routes();
    }

    public List<Bucket> buckets() {
        return buckets;
    }
}
