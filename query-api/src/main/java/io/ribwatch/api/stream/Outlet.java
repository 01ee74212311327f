package io.ribwatch.api.stream;

import io.vertx.core.Future;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.http.ServerWebSocket;

/** One client's transport. A write completes when the kernel has taken it. */
sealed interface Outlet {
    Future<Void> write(String message);

    void end();

    record Events(HttpServerResponse response) implements Outlet {
        @Override
        public Future<Void> write(String message) {
            return response.write("data: " + message + "\n\n");
        }

        @Override
        public void end() {
            response.end();
        }
    }

    record Frames(ServerWebSocket socket) implements Outlet {
        private static final short TRY_AGAIN_LATER = 1013;

        @Override
        public Future<Void> write(String message) {
            return socket.writeTextMessage(message);
        }

        @Override
        public void end() {
            socket.close(TRY_AGAIN_LATER, "dropped");
        }
    }
}
