package io.ribwatch.service.http;

import io.netty.handler.codec.http2.Http2Connection;
import io.netty.handler.codec.http2.Http2ConnectionAdapter;
import io.netty.handler.codec.http2.Http2Stream;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Follows the requests of one HTTP/2 connection. They arrive side by side, so each has {@link Deadlines} of its own until it
 * is whole. The connection's own only count the answers that are owed.
 */
final class Http2Streams extends Http2ConnectionAdapter {
    private final Http2Connection connection;
    private final Deadlines deadlines;
    private final Runnable changed;
    private final Set<Http2Stream> active = new HashSet<>();
    private final Map<Http2Stream, Deadlines> arriving = new HashMap<>();

    /** @param changed runs when a stream has begun or ended */
    Http2Streams(Http2Connection connection, Deadlines deadlines, Runnable changed) {
        this.connection = connection;
        this.deadlines = deadlines;
        this.changed = changed;
    }

    @Override
    public void onStreamActive(Http2Stream stream) {
        active.add(stream);
        deadlines.headerEnded();
        deadlines.requestEnded();
        if (stream.state().remoteSideOpen()) {
            Deadlines request = deadlines.another();
            request.headerEnded();
            arriving.put(stream, request);
        }
        changed.run();
    }

    @Override
    public void onStreamHalfClosed(Http2Stream stream) {
        if (!stream.state().remoteSideOpen()) {
            arriving.remove(stream);
        }
    }

    @Override
    public void onStreamClosed(Http2Stream stream) {
        arriving.remove(stream);
        if (active.remove(stream)) {
            deadlines.answerEnded();
            changed.run();
        }
    }

    /** They count for each body that is under way. */
    void bytesArrived(int bytes) {
        arriving.values().forEach(request -> request.bodyArrived(bytes));
    }

    /** Whether a part of an answer waits for the client to open its window. The socket shows nothing of that. */
    boolean awaitWindow() {
        return active.stream().anyMatch(connection.remote().flowController()::hasFlowControlled);
    }

    Optional<CloseReason> missed() {
        arriving.forEach((stream, request) -> {
            if (connection.local().flowController().windowSize(stream) <= 0) {
                request.readingPaused();
            }
        });
        return arriving.values().stream()
                .flatMap(request -> request.missed().stream())
                .findAny();
    }
}
