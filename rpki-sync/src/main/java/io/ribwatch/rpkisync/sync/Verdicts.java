package io.ribwatch.rpkisync.sync;

import static java.util.Objects.requireNonNullElse;

import io.ribwatch.events.Micros;
import io.ribwatch.events.v1.VerdictChange;
import io.ribwatch.rpki.Validity;
import io.ribwatch.rpki.VrpSet;
import io.ribwatch.schema.SchemaLocks;
import io.ribwatch.store.Columns;
import io.ribwatch.store.Sql;
import io.ribwatch.wire.net.Prefix;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keeps the list of invalid (prefix, origin) pairs, as VRPs change and as the writer adds pairs. */
final class Verdicts {
    /** Past this many pairs under the changed VRPs, all pairs are read page by page instead. */
    private static final int MAX_COVERED = 100_000;

    private record Pair(long id, Prefix prefix, @Nullable Long origin) {}

    private record Verdict(Pair pair, Validity before, Validity after) {}

    private final Sql sql;
    private long checkedUpTo;

    /** No pair with a lower ID can still appear. */
    private long settledUpTo;

    /** The last ID that had been drawn, and the transactions that could then hold a lower one. */
    private long drawn;

    private String[] writers = new String[0];

    Verdicts(Sql sql, long checkedUpTo) {
        this.sql = sql;
        this.checkedUpTo = checkedUpTo;
    }

    /** Part of the transaction that stores the difference. Returns how many verdicts changed. */
    long revalidate(Difference difference, VrpSet before, VrpSet after, long time, Outbox outbox) {
        List<Pair> covered = pairs(
                """
                SELECT p.* FROM unnest($1::text[]::inet[]) u(prefix), LATERAL (
                    SELECT id, text(prefix), origin_asn FROM rib_pair
                    WHERE prefix BETWEEN u.prefix AND set_masklen(broadcast(u.prefix), -1) OFFSET 0) p
                LIMIT $2
                """, difference.reach().stream().map(Prefix::toString).toArray(String[]::new), (long) MAX_COVERED);
        if (covered.size() < MAX_COVERED) {
            return record(covered, before, after, time, outbox);
        }
        long changed = 0;
        for (List<Pair> page = page(0, Long.MAX_VALUE);
                !page.isEmpty();
                page = page(page.get(page.size() - 1).id, Long.MAX_VALUE)) {
            changed += record(page, before, after, time, outbox);
        }
        return changed;
    }

    /** Checks one page of the pairs that are new. Tells whether more are waiting. */
    boolean checkNew(VrpSet vrps) {
        if (checkedUpTo >= settledUpTo) {
            settle();
        }
        if (checkedUpTo >= settledUpTo) {
            return false;
        }
        List<Pair> page = page(checkedUpTo, settledUpTo);
        long reached = page.size() < StoredSet.PAGE ? settledUpTo : page.get(page.size() - 1).id;
        List<Verdict> invalid = page.stream()
                .map(pair -> new Verdict(pair, Validity.NOT_FOUND, vrps.validate(pair.prefix, pair.origin)))
                .filter(verdict -> verdict.after.isInvalid())
                .toList();
        sql.transaction(() -> {
            list(invalid, Micros.now());
            return sql.run("UPDATE rpki_state SET checked_up_to = $1", reached);
        });
        checkedUpTo = reached;
        return checkedUpTo < settledUpTo;
    }

    /** IDs commit out of order, so one is settled only when every writer that was at work when it was drawn is done. */
    private void settle() {
        if (writers.length == 0) {
            drawn = sql.one("SELECT coalesce(max(id), 0) FROM rib_pair").getLong(0);
            if (drawn <= checkedUpTo) {
                return;
            }
        }
        writers = sql.one("""
                SELECT ARRAY(SELECT virtualtransaction FROM pg_locks
                    WHERE locktype = 'advisory' AND (classid::bigint << 32 | objid::bigint) = $1
                        AND database = (SELECT oid FROM pg_database WHERE datname = current_database())
                        AND (cardinality($2::text[]) = 0 OR virtualtransaction = ANY ($2)))
                """, SchemaLocks.SHARED_ROWS, writers).getArrayOfStrings(0);
        if (writers.length == 0) {
            settledUpTo = drawn;
        }
    }

    private List<Pair> page(long after, long upTo) {
        return pairs(
                "SELECT id, text(prefix), origin_asn FROM rib_pair WHERE id > $1 AND id <= $2 ORDER BY id LIMIT $3",
                after,
                upTo,
                (long) StoredSet.PAGE);
    }

    private List<Pair> pairs(String query, Object... parameters) {
        return sql.rows(query, parameters)
                .map(row -> new Pair(row.getLong(0), Prefix.parse(row.getString(1)), row.getLong(2)))
                .toList();
    }

    private int record(List<Pair> pairs, VrpSet before, VrpSet after, long time, Outbox outbox) {
        List<Verdict> changed = pairs.stream()
                .map(pair -> new Verdict(
                        pair, before.validate(pair.prefix, pair.origin), after.validate(pair.prefix, pair.origin)))
                .filter(verdict -> verdict.before != verdict.after)
                .toList();
        list(changed.stream().filter(verdict -> verdict.after.isInvalid()).toList(), time);
        names(changed.stream().filter(verdict -> !verdict.after.isInvalid()).toList())
                .write(sql, """
                DELETE FROM rpki_invalid i USING unnest($1::text[], $2::bigint[]) u(prefix, origin)
                WHERE i.prefix = u.prefix::inet AND i.origin_asn IS NOT DISTINCT FROM u.origin
                """);
        names(changed)
                .bigint(verdict -> time)
                .text(verdict -> verdict.after.reason())
                .text(verdict -> verdict.before.state())
                .text(verdict -> verdict.after.state())
                .write(sql, """
                        INSERT INTO rpki_verdict_change (prefix, origin_asn, time, reason, before, after)
                        SELECT prefix::inet, origin, from_micros(time), reason, before, after
                        FROM unnest($1::text[], $2::bigint[], $3::bigint[], $4::text[], $5::text[], $6::text[]) u(prefix, origin, time, reason, before, after)
                        """);
        outbox.add(changed, time, (record, verdict) -> record.addVerdicts(event(verdict)));
        return changed.size();
    }

    private void list(List<Verdict> invalid, long time) {
        names(invalid)
                .bigint(verdict -> time)
                .text(verdict -> verdict.after.reason())
                .write(sql, """
                INSERT INTO rpki_invalid (prefix, origin_asn, since, reason)
                SELECT prefix::inet, origin, from_micros(time), reason
                FROM unnest($1::text[], $2::bigint[], $3::bigint[], $4::text[]) u(prefix, origin, time, reason)
                ON CONFLICT (prefix, origin_asn) DO UPDATE SET reason = excluded.reason
                """);
    }

    private static Columns<Verdict> names(List<Verdict> verdicts) {
        return new Columns<>(verdicts)
                .text(verdict -> verdict.pair.prefix.toString())
                .bigint(verdict -> verdict.pair.origin);
    }

    private static VerdictChange.Builder event(Verdict verdict) {
        VerdictChange.Builder event = VerdictChange.newBuilder()
                .setPrefix(verdict.pair.prefix.toString())
                .setBefore(verdict.before.state())
                .setAfter(verdict.after.state())
                .setReason(requireNonNullElse(verdict.after.reason(), ""));
        return verdict.pair.origin == null ? event : event.setOriginAsn(verdict.pair.origin.intValue());
    }
}
