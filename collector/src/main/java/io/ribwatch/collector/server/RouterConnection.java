package io.ribwatch.collector.server;

import io.ribwatch.collector.CollectorSettings;
import io.ribwatch.collector.session.RouterSession;
import io.ribwatch.events.Micros;
import io.ribwatch.events.v1.BmpConnection;
import io.ribwatch.settings.Durations;
import io.ribwatch.wire.bmp.BmpFramer;
import io.ribwatch.wire.bmp.BmpReader;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.net.IpAddress;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.buffer.Buffer;
import java.nio.ByteBuffer;
import java.util.Map;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** One router's connection: reads while Kafka keeps up, and closes with a reason. All state lives on its event loop. */
final class RouterConnection {
    private static final Logger LOG = Logger.getLogger(RouterConnection.class);

    /** The longest that an event waits for others to share its record. */
    private static final long LINGER_MILLIS = 10;

    /** So much is worth a record. Holding it for longer would have every young collection copy it. */
    private static final long ENOUGH_BYTES = 96 << 10;

    private static final long TICK_MILLIS = 500;

    /** A connection whose timer is this late was held up, and may have messages waiting. */
    private static final long HELD_UP_MICROS = 3 * TICK_MILLIS * 1000;

    /** What other threads may know of a connection, as of {@code atMicros}. */
    record Status(
            BmpConnection connection, int partitions, long atMicros, long busyMicros, Map<String, Long> messages) {
        /** When it was last busy, or for all that is known may have been. */
        long busyAsOf(long now) {
            return now - atMicros > HELD_UP_MICROS ? now : busyMicros;
        }
    }

    private final Link link;
    private final Connections owner;
    private final Context context;
    private final IpAddress source;
    private final CollectorSettings settings;
    private final CollectorMetrics metrics;
    private final Refusals refusals;
    private final BmpFramer framer;
    private final KafkaSink sink;
    private final RouterSession session;
    private final Promise<Void> closed = Promise.promise();
    private volatile @Nullable Status status;
    private boolean flushScheduled;
    private boolean paused;
    private long pausedNanos;
    private long busyMicros = Micros.now();
    private long routesAtTick;

    RouterConnection(Link link, Context context, IpAddress source, Connections owner) {
        this.link = link;
        this.owner = owner;
        this.context = context;
        this.source = source;
        settings = owner.settings;
        metrics = owner.metrics;
        refusals = owner.refusals;
        framer = new BmpFramer(Math.toIntExact(settings.maxMessageSize().asLongValue()));
        sink = owner.newSink(task -> context.runOnContext(ignored -> task.run()), this::acknowledged);
        session = owner.newSession(link.protocol(), source, sink);
    }

    /** Starts reading. The result completes when the connection has closed. */
    Future<Void> start() {
        link.start(this::read, reason -> close(endReason(reason)));
        long ticker = context.owner().setPeriodic(TICK_MILLIS, ignored -> tick());
        return closed.future().onComplete(ignored -> context.owner().cancelTimer(ticker));
    }

    Future<Void> closed() {
        return closed.future();
    }

    /** Null until the router is known. */
    @Nullable
    Status status() {
        return status;
    }

    /** May be called from any thread. */
    Future<Void> closeSoon(String reason) {
        context.runOnContext(ignored -> close(reason));
        return closed.future();
    }

    private void read(Buffer chunk) {
        if (isClosed()) {
            return;
        }
        metrics.bytes.increment(chunk.length());
        try {
            decode(ByteBuffer.wrap(chunk.getBytes()), Micros.now());
        } catch (MalformedException e) {
            if (framer.oversized()) {
                refuse(Guard.MESSAGE_SIZE, e.getMessage() + " (ribwatch.collector.max-message-size)");
            } else {
                refuse(Guard.FRAMING, e.getMessage());
            }
            return;
        } catch (RuntimeException e) {
            // Reading on would leave a hole in the stream that nobody knows of.
            LOG.errorf(e, "Decoding failed on the connection from %s", source);
            close("the collector failed: " + e);
            return;
        }
        // An event loop reads all its ready sockets before it runs a timer, so the timer alone bounds nothing.
        if (!sink.mayHoldBack(session.unflushedBytes()) || session.unflushedBytes() >= ENOUGH_BYTES) {
            flush();
        } else if (!flushScheduled) {
            flushScheduled = true;
            context.owner().setTimer(LINGER_MILLIS, ignored -> flush());
        }
        pauseIfBehind();
    }

    private void decode(ByteBuffer bytes, long now) throws MalformedException {
        for (byte[] message = framer.next(bytes); message != null; message = framer.next(bytes)) {
            metrics.messages(BmpReader.type(message)).increment();
            session.accept(message, now);
            if (status == null && updateStatus()) {
                LOG.infof("Router %s connected", name());
            }
        }
    }

    private void flush() {
        flushScheduled = false;
        if (!isClosed()) {
            session.flush(Micros.now());
            sink.mayHoldBack(0);
            pauseIfBehind();
        }
    }

    private void pauseIfBehind() {
        if (!paused && !sink.hasRoom()) {
            paused = true;
            pausedNanos = System.nanoTime();
            metrics.pauses.increment();
            link.pause();
        }
    }

    private void acknowledged(@Nullable Throwable failure) {
        if (failure != null) {
            close("Kafka refused a record: " + failure.getMessage());
        } else if (paused && sink.hasRoom()) {
            paused = false;
            busyMicros = Micros.now();
            link.resume();
        }
    }

    private void tick() {
        long now = Micros.now();
        Status last = status;
        busyMicros = last == null ? busyMicros : Math.max(busyMicros, last.busyAsOf(now));
        if (paused || countRoutes() > settings.dumpRate() * TICK_MILLIS / 1000) {
            busyMicros = now;
        }
        updateStatus();
        if (paused && System.nanoTime() - pausedNanos > settings.maxStall().toNanos()) {
            refuse(
                    Guard.STALL,
                    "Kafka fell behind, and nothing was read for " + Durations.format(settings.maxStall())
                            + " (ribwatch.collector.max-stall); the router will dump again");
        } else if (session.termination() != null) {
            close(terminationReason());
        }
    }

    /** Routes since the last call. */
    private long countRoutes() {
        long routes = session.routes() - routesAtTick;
        routesAtTick += routes;
        metrics.routes.increment((double) routes);
        return routes;
    }

    private boolean updateStatus() {
        BmpConnection connection = session.connection();
        if (connection != null) {
            status = new Status(connection, sink.partitions(), Micros.now(), busyMicros, session.messages());
        }
        return connection != null;
    }

    private String terminationReason() {
        return "the router sent a Termination: " + session.termination();
    }

    private String endReason(String reason) {
        if (session.termination() != null) {
            return terminationReason();
        }
        return framer.pendingBytes() == 0 ? reason : reason + ", " + framer.pendingBytes() + " bytes into a message";
    }

    private void refuse(Guard guard, String reason) {
        refusals.record(link.protocol(), guard, source, name(), reason);
        close(Logger.Level.DEBUG, guard == Guard.STALL ? Link.Closing.OVERLOAD : Link.Closing.RESET, reason);
    }

    /** Must be called on the event loop. */
    void close(String reason) {
        // A connection that never became a router is a health check, a scan, or a refusal that is logged already.
        close(
                status == null ? Logger.Level.DEBUG : Logger.Level.INFO,
                owner.isStopping() ? Link.Closing.SHUTDOWN : Link.Closing.RESET,
                reason);
    }

    private void close(Logger.Level level, Link.Closing why, String reason) {
        if (isClosed()) {
            return;
        }
        LOG.logf(level, "Closed the %s connection from %s: %s", link.protocol(), name(), Refusals.oneLine(reason));
        try {
            countRoutes();
            session.close(reason, Micros.now());
        } finally {
            sink.mayHoldBack(0);
            closed.complete();
            link.close(why, reason);
        }
    }

    private boolean isClosed() {
        return closed.future().isComplete();
    }

    private String name() {
        BmpConnection connection = session.connection();
        return connection == null
                ? source.toString()
                : source + " (" + Refusals.oneLine(connection.getRouter().getName()) + ")";
    }
}
