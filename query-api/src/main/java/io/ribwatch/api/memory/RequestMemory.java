package io.ribwatch.api.memory;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.ribwatch.api.Counters;
import io.ribwatch.api.http.ProblemException;
import io.ribwatch.api.memory.Budget.Account;
import io.ribwatch.ribpostgres.read.NoRoomException;
import io.smallrye.common.vertx.ContextLocals;
import io.smallrye.common.vertx.VertxContext;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;

/**
 * Bounds the heap that requests hold: their bodies, and the rows that they have read and not yet sent.
 *
 * <p>Each request has an account, which travels with its Vert.x context, so a resource need not know of it. A read starts
 * at once and is charged row by row. If the budget runs out, the read gives back its rows and its database connection,
 * waits for as much room as its rows turned out to need, and runs once more. Nobody waits while holding a part of a page,
 * so requests cannot block each other for good.
 */
@Singleton
public final class RequestMemory {
    private static final Duration PATIENCE = Duration.ofSeconds(10);
    private static final long SMALL = 2 << 20;
    private static final String ACCOUNT = Account.class.getName();
    private static final String SPLITS = ACCOUNT + ".splits";

    private final Budget budget;
    private final Duration patience;
    private final Counters refused;

    @Inject
    RequestMemory(MeterRegistry metrics) {
        this(new Budget(heap() / 2, heap() / 12, SMALL), PATIENCE, metrics);
    }

    RequestMemory(Budget budget, Duration patience, MeterRegistry metrics) {
        this.budget = budget;
        this.patience = patience;
        refused = new Counters(metrics, "ribwatch.api.memory.refused", "cause", "busy", "too-large");
        Gauge.builder("ribwatch.api.memory.held.bytes", budget::held).register(metrics);
        Gauge.builder("ribwatch.api.memory.waiting", budget::waiting).register(metrics);
    }

    private static long heap() {
        return Runtime.getRuntime().maxMemory();
    }

    /** An account for the request whose context this runs on. The caller closes it when the answer has gone out. */
    public Account open() {
        Account account = budget.open();
        ContextLocals.put(ACCOUNT, account);
        return account;
    }

    /** The account of the request whose context this runs on. */
    public static Optional<Account> current() {
        return local(ACCOUNT, Account.class);
    }

    /** While true, this request's reads do not wait: they fail with {@link NoRoomException}, and it asks for less. */
    public static void setSplitting(boolean splits) {
        ContextLocals.put(SPLITS, splits);
    }

    private static <T> Optional<T> local(String key, Class<T> type) {
        return VertxContext.isOnDuplicatedContext() ? ContextLocals.get(key).map(type::cast) : Optional.empty();
    }

    /** Runs a read that may be repeated. Outside a request, its rows are charged only while it runs. */
    public <T> Uni<T> charge(Function<Attempt, Uni<T>> read) {
        return Uni.createFrom().deferred(() -> {
            Optional<Account> ofRequest = current().filter(account -> !account.isClosed());
            if (ofRequest.isPresent()) {
                return local(SPLITS, Boolean.class).orElse(false)
                        ? attempt(ofRequest.get(), read)
                        : charge(ofRequest.get(), read);
            }
            Account own = budget.open();
            return charge(own, read).eventually(own::close);
        });
    }

    private <T> Uni<T> charge(Account account, Function<Attempt, Uni<T>> read) {
        return attempt(account, read)
                .onFailure(NoRoomException.class)
                .recoverWithUni(first -> {
                    if (first.bytes() > room(account)) {
                        return Uni.createFrom().<T>failure(refusal(account, first));
                    }
                    // The statements after the one that failed need some too.
                    long spare = Math.min(first.bytes() / 2, budget.largest() / 16);
                    return await(account, Math.min(first.bytes() + spare, room(account)))
                            .chain(() -> attempt(account, read));
                })
                .onFailure(NoRoomException.class)
                .transform(second -> refusal(account, second));
    }

    /** Its {@link NoRoomException} tells what the whole read needed up to there. */
    private <T> Uni<T> attempt(Account account, Function<Attempt, Uni<T>> read) {
        Attempt attempt = new Attempt(account, budget.largest());
        return read.apply(attempt)
                .invoke(() -> attempt.release(0))
                .onFailure(NoRoomException.class)
                .transform(failure -> new NoRoomException(attempt.undo() + failure.bytes()));
    }

    /** Takes bytes for work that is not a read's rows, and waits for them if need be. It leaves a quarter to others. */
    public Uni<Void> take(Account account, long wanted) {
        long bytes = Math.min(wanted, budget.largest() * 3 / 4);
        return await(account, bytes).invoke(() -> {
            if (!account.take(bytes)) {
                throw busy();
            }
        });
    }

    private Uni<Void> await(Account account, long bytes) {
        Context request = Vertx.currentContext();
        Uni<Boolean> granted = Uni.createFrom()
                .completionStage(() -> account.await(bytes))
                .ifNoItem()
                .after(patience)
                .recoverWithItem(false)
                .eventually(account::stopWaiting);
        // The room comes on the thread of whoever has freed it, and in that request's context.
        return (request == null ? granted : granted.emitOn(step -> request.runOnContext(turn -> step.run())))
                .invoke(hasRoom -> {
                    if (!hasRoom) {
                        throw busy();
                    }
                })
                .replaceWithVoid();
    }

    private long room(Account account) {
        return budget.largest() - account.used();
    }

    private ProblemException refusal(Account account, NoRoomException failure) {
        if (failure.bytes() <= room(account)) {
            return busy();
        }
        refused.count("too-large");
        return ProblemException.unavailable(
                "The answer needs more memory than the " + (budget.largest() >> 20)
                        + " MiB that the API has for one. Ask with a lower limit or narrower filters, or give query-api more heap.");
    }

    /** The refusal of a request that would fit if others held less. */
    public ProblemException busy() {
        refused.count("busy");
        return ProblemException.unavailable(
                "Other requests hold the memory that this one needs. Try again shortly, or ask with a lower limit.");
    }
}
