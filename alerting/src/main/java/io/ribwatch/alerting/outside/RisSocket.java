package io.ribwatch.alerting.outside;

import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** One WebSocket to RIS Live. It starts to connect when it is made, and only {@link #receive} waits. */
interface RisSocket {
    /** Whether it has connected. It may have ended since. */
    boolean hasOpened();

    void send(String message);

    /**
     * The next message, or null if none came in time. One that is too long comes as empty text.
     *
     * @throws IOException after the last message of a connection that has ended or was never made
     */
    @Nullable
    String receive(Duration wait) throws IOException, InterruptedException;

    void close();
}
