package io.ribwatch.system.rpki;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.launcher.stack.Service;
import io.ribwatch.system.stack.Programs;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Needs;
import io.ribwatch.testing.Wait;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A stack whose first source is a cache, which runs only if a test starts it, and whose second is a file. */
record RpkiStack(TestStack stack, Path file, int cachePort) implements AutoCloseable {
    static final long CUSTOMER = 64601;

    static RpkiStack start() throws IOException {
        Path file = Files.createTempDirectory(Needs.ROOT.resolve("system-tests/target"), "rpki")
                .resolve("vrps.json");
        int port = Programs.freePort();
        return new RpkiStack(
                TestStack.partial(
                        "rpki",
                        Map.of(
                                "RIBWATCH_RPKI_SOURCES", "rtr://127.0.0.1:" + port + "," + file,
                                "RIBWATCH_RPKI_ROLES_CUSTOMER", Long.toString(CUSTOMER),
                                "RIBWATCH_RPKI_TIMEOUT", "8s",
                                "RIBWATCH_RPKI_FAILOVER_AFTER", "1s",
                                "RIBWATCH_WRITER_QUIET_TIMEOUT", "1h"),
                        Service.RPKI_SYNC),
                file,
                port);
    }

    /** Replaces the file, and waits until its set is in use. */
    void publish(Roas roas) throws IOException {
        roas.write(file);
        await(roas);
    }

    void await(Roas roas) {
        Wait.until(() -> {
            assertThat(stack.api.fields("/rpki/vrps", "prefix", "max_length", "asn"))
                    .containsExactlyInAnyOrderElementsOf(roas.vrps());
            assertThat(stack.api.list("/rpki/aspas")).hasSize(roas.aspas().size());
        });
    }

    JsonNode status() {
        return stack.api.get("/status").get("rpki");
    }

    void awaitCache(String state) {
        Wait.until(() -> assertThat(status().at("/sources/0/state").asText()).isEqualTo(state));
    }

    /** As {@code kill -9}. Returns when the next rpki-sync has reported. */
    void killSync() throws Exception {
        String query =
                "SELECT pid FROM pg_stat_activity WHERE application_name = 'ribwatch-rpki-sync' AND datname = current_database()";
        List<String> backends = stack.database().column(query);
        stack.kill("rpki-sync");
        Wait.until(() -> assertThat(stack.database().column(query)).doesNotContainAnyElementsOf(backends));
        String killed =
                stack.database().column("SELECT alive_at FROM rpki_state").get(0);
        Wait.until(() -> assertThat(stack.database().column("SELECT alive_at FROM rpki_state"))
                .doesNotContain(killed));
    }

    @Override
    public void close() {
        stack.close();
    }
}
