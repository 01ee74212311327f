package io.ribwatch.system.demo;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.system.stack.Daemon;
import io.ribwatch.system.stack.Programs;
import io.ribwatch.system.stack.TestStack;
import java.io.IOException;
import java.util.Map;

/**
 * The one stack that runs {@code up --demo}, from the release archive. Its story runs at three times the pace, and its
 * hijack never ends, so a test finds the same state whenever it runs.
 * A test may connect routers of its own from 127.0.0.1.
 */
public final class DemoStack {
    private static TestStack shared;

    private DemoStack() {}

    /** Returns once the routers' tables are stored. */
    public static synchronized TestStack shared() throws IOException {
        if (shared == null) {
            shared = TestStack.startReleased(
                    "demo",
                    Map.of(
                            "JAVA_TOOL_OPTIONS",
                            Programs.QUICK,
                            "RIBWATCH_DEMO_SPEED",
                            "3",
                            "RIBWATCH_DEMO_RECOVERS",
                            "false",
                            "RIBWATCH_COLLECTOR_ALLOWED_SOURCES",
                            "127.0.0.1/32"),
                    "--demo");
        }
        Daemon up = shared.launcher();
        up.await(() -> assertThat(up.output()).contains("routers have sent their tables"));
        return shared;
    }

    public static synchronized void stop() {
        if (shared != null) {
            shared.close();
            shared = null;
        }
    }

    /** The shared stack, once the hijack's alerts fire and have been delivered, so a test may then silence them. */
    public static TestStack awaitHijack() throws IOException {
        TestStack stack = shared();
        Daemon up = stack.launcher();
        up.await(() -> assertThat(up.output()).contains("ALERT firing wrong-origin", "ALERT firing more-specific"));
        return stack;
    }
}
