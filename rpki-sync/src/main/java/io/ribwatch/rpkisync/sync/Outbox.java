package io.ribwatch.rpkisync.sync;

import io.ribwatch.events.Topics;
import io.ribwatch.events.v1.AspaChange;
import io.ribwatch.events.v1.RpkiChange;
import io.ribwatch.events.v1.VrpChange;
import io.ribwatch.rpki.Vrp;
import io.ribwatch.service.Publisher;
import io.ribwatch.store.Sql;
import io.vertx.core.buffer.Buffer;
import io.vertx.sqlclient.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;

/** Stores RpkiChange records with the change that they tell of, and moves them on to Kafka, in order. */
final class Outbox {
    private static final int ITEMS_PER_RECORD = 2000;
    private static final long RECORDS_IN_FLIGHT = 16;

    private final Sql sql;
    private final Publisher publisher;
    private CompletableFuture<Void> sent = CompletableFuture.completedFuture(null);
    private long sentUpTo;
    private boolean mayHoldMore = true;

    Outbox(Sql sql, Publisher publisher) {
        this.sql = sql;
        this.publisher = publisher;
    }

    void addFirst(long time) {
        add(List.of(true), time, RpkiChange.Builder::setFirst);
    }

    void add(Difference difference, long time) {
        add(difference.added(), time, (record, vrp) -> record.addVrps(event(vrp).setAdded(true)));
        add(difference.removed(), time, (record, vrp) -> record.addVrps(event(vrp)));
        add(
                List.copyOf(difference.aspas().entrySet()),
                time,
                (record, aspa) -> record.addAspas(AspaChange.newBuilder()
                        .setCustomer(aspa.getKey().intValue())
                        .addAllProviders(
                                aspa.getValue().stream().map(Long::intValue).toList())));
    }

    <T> void add(List<T> items, long time, BiConsumer<RpkiChange.Builder, T> adder) {
        for (List<T> page : StoredSet.pages(items, ITEMS_PER_RECORD)) {
            RpkiChange.Builder record = RpkiChange.newBuilder().setTimeMicros(time);
            page.forEach(item -> adder.accept(record, item));
            sql.run(
                    "INSERT INTO rpki_outbox (value) VALUES ($1)",
                    Buffer.buffer(record.build().toByteArray()));
            mayHoldMore = true;
        }
    }

    /** Never waits for Kafka. */
    void drain() {
        if (!mayHoldMore || !sent.isDone()) {
            return;
        }
        if (!sent.isCompletedExceptionally()) {
            sql.run("DELETE FROM rpki_outbox WHERE id <= $1", sentUpTo);
        }
        List<CompletableFuture<Void>> sends = new ArrayList<>();
        for (Row row : sql.run("SELECT id, value FROM rpki_outbox ORDER BY id LIMIT $1", RECORDS_IN_FLIGHT)) {
            sentUpTo = row.getLong(0);
            sends.add(publisher.send(Topics.RPKI, 0, null, row.getBuffer(1).getBytes()));
        }
        mayHoldMore = !sends.isEmpty();
        sent = CompletableFuture.allOf(sends.toArray(CompletableFuture<?>[]::new));
    }

    private static VrpChange.Builder event(Vrp vrp) {
        return VrpChange.newBuilder()
                .setPrefix(vrp.prefix().toString())
                .setMaxLength(vrp.maxLength())
                .setAsn((int) vrp.asn());
    }
}
