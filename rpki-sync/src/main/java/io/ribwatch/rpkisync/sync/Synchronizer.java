package io.ribwatch.rpkisync.sync;

import io.ribwatch.events.Micros;
import io.ribwatch.rpkisync.data.Payload;
import io.ribwatch.rpkisync.data.Slurm;
import io.ribwatch.service.Publisher;
import io.ribwatch.store.Sql;
import io.vertx.sqlclient.Row;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Keeps the stored set equal to the chosen source's, while this instance leads. After any exception a new one loads anew. */
final class Synchronizer {
    private static final Logger LOG = Logger.getLogger(Synchronizer.class);

    private final Sql sql;
    private final Verdicts verdicts;
    private final Outbox outbox;
    private final VerdictCounter counter;
    private Payload present;
    private Counts counts;
    private boolean hasData;

    /** What {@link #present} was made from. */
    private @Nullable Payload source;

    private @Nullable Slurm slurm;

    Synchronizer(Sql sql, Publisher publisher, int countPercent) {
        this.sql = sql;
        // Tables go from empty to millions of rows before statistics notice, and every statement here has an index.
        sql.script("SET enable_seqscan = off; SET enable_bitmapscan = off; SET enable_sort = off; SET jit = off");
        Row state = sql.one("SELECT first_at IS NOT NULL, counts, checked_up_to FROM rpki_state");
        hasData = state.getBoolean(0);
        counts = Counts.fromJson(state.getJsonObject(1));
        verdicts = new Verdicts(sql, state.getLong(2));
        outbox = new Outbox(sql, publisher);
        counter = new VerdictCounter(sql, countPercent);
        present = StoredSet.load(sql);
    }

    Counts counts() {
        return counts;
    }

    /** Readers see the old set or the new one, never a mix. */
    @SuppressWarnings("ReferenceEquality") // The same object is the same set, and comparing would read it all.
    void apply(Chooser.Offer offer, Slurm exceptions) {
        if (offer.delivery().payload() == source && exceptions == slurm) {
            return;
        }
        long start = System.nanoTime();
        Payload next = exceptions.applyTo(offer.delivery().payload());
        Difference difference = Difference.between(present, next);
        long changed = sql.transaction(() -> store(offer, next, difference));
        if (!difference.isEmpty()) {
            LOG.infof(
                    "Applied +%d and -%d VRPs and %d ASPA changes from %s in %d ms; %d verdicts changed",
                    difference.added().size(),
                    difference.removed().size(),
                    difference.aspas().size(),
                    offer.counts().source(),
                    TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start),
                    changed);
        }
        present = next;
        counts = offer.counts();
        source = offer.delivery().payload();
        slurm = exceptions;
        hasData = true;
    }

    private long store(Chooser.Offer offer, Payload next, Difference difference) {
        long time = sql.one("SELECT greatest(to_micros(clock_timestamp()), to_micros(changed_at) + 1) FROM rpki_state")
                .getLong(0);
        StoredSet.write(sql, difference, time);
        long changed = 0;
        if (hasData) {
            outbox.add(difference, time);
            changed = verdicts.revalidate(difference, present.vrps(), next.vrps(), time, outbox);
        } else {
            outbox.addFirst(time);
        }
        sql.run(
                """
                UPDATE rpki_state SET first_at = coalesce(first_at, from_micros($1)),
                    changed_at = CASE WHEN $2 THEN coalesce(changed_at, from_micros($1)) ELSE from_micros($1) END,
                    vrps = $3, aspas = $4, counts = $5, source = $6, fresh_at = from_micros($7), expires_at = from_micros($8)
                """,
                time,
                difference.isEmpty(),
                (long) next.vrps().size(),
                (long) next.aspas().size(),
                offer.counts().toJson(),
                offer.counts().source(),
                Micros.of(offer.delivery().freshAt()),
                Micros.of(offer.delivery().expiresAt()));
        return changed;
    }

    /** Does a little of what can wait. Tells whether more is urgent. */
    boolean tidy() {
        outbox.drain();
        if (!hasData) {
            return false;
        }
        if (verdicts.checkNew(present.vrps())) {
            return true;
        }
        counter.advance(present.vrps());
        return false;
    }
}
