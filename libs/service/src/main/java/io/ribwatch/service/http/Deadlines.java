package io.ribwatch.service.http;

import java.time.Duration;
import java.util.Optional;
import java.util.function.LongSupplier;

/**
 * Decides when one connection has kept the service waiting for too long.
 *
 * <p>Time counts only while the next move is the client's: to send a request, to finish one, or to take bytes that wait
 * for it. While the service owes an answer and has nothing to send, none counts, so a slow query and a quiet stream may
 * last for ever. A request's time runs from its first byte, so a client cannot stretch it by sending a byte now and then.
 */
final class Deadlines {
    private static final long NANOS_PER_BODY_BYTE = Duration.ofSeconds(1).toNanos() / 8192;

    private enum Input {
        BETWEEN_REQUESTS,
        HEADER,
        BODY
    }

    private final HttpSettings settings;
    private final LongSupplier nanos;
    private Input input = Input.HEADER;
    private long inputSince;
    private long bodyBytes;
    private int unanswered;
    private boolean sending;
    private long sentBytes;
    private long sentAt;

    Deadlines(HttpSettings settings, LongSupplier nanos) {
        this.settings = settings;
        this.nanos = nanos;
        inputSince = nanos.getAsLong();
    }

    /** New ones with the same settings and clock. */
    Deadlines another() {
        return new Deadlines(settings, nanos);
    }

    void bytesArrived() {
        if (input == Input.BETWEEN_REQUESTS) {
            expect(Input.HEADER);
        }
    }

    void headerEnded() {
        input = Input.BODY;
        unanswered++;
    }

    void bodyArrived(int bytes) {
        bodyBytes += bytes;
    }

    void requestEnded() {
        expect(Input.BETWEEN_REQUESTS);
    }

    /** The service has stopped reading, which is not the client's fault. */
    void readingPaused() {
        if (input == Input.BODY && unanswered > 0) {
            expect(Input.BODY);
        }
    }

    void answerEnded() {
        unanswered = Math.max(0, unanswered - 1);
        restartUnlessInBody();
    }

    /**
     * @param total all bytes that the kernel has taken so far
     * @param more whether any still wait
     */
    void sent(long total, boolean more) {
        if (!sending || total != sentBytes) {
            sentAt = nanos.getAsLong();
        }
        if (sending && !more) {
            restartUnlessInBody();
        }
        sentBytes = total;
        sending = more;
    }

    int unanswered() {
        return unanswered;
    }

    /** Whether the client has asked for nothing that it has not got. */
    boolean isUnused() {
        return unanswered == 0 && !sending;
    }

    Optional<CloseReason> missed() {
        long now = nanos.getAsLong();
        if (sending && now - sentAt >= settings.sendTimeout().toNanos()) {
            return Optional.of(CloseReason.NOT_READING);
        }
        if (input != Input.BODY && !isUnused()) {
            return Optional.empty();
        }
        boolean idle = input == Input.BETWEEN_REQUESTS;
        long allowed = idle
                ? settings.idleTimeout().toNanos()
                : settings.requestTimeout().toNanos() + bodyBytes * NANOS_PER_BODY_BYTE;
        return now - inputSince < allowed
                ? Optional.empty()
                : Optional.of(idle ? CloseReason.IDLE : CloseReason.SLOW_REQUEST);
    }

    private void restartUnlessInBody() {
        if (input != Input.BODY) {
            expect(input);
        }
    }

    private void expect(Input next) {
        input = next;
        inputSince = nanos.getAsLong();
        bodyBytes = 0;
    }
}
