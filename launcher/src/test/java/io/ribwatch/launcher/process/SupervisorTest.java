package io.ribwatch.launcher.process;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ribwatch.command.folder.DataFolder;
import io.ribwatch.command.folder.RotatingLog;
import io.ribwatch.settings.Backoff;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class SupervisorTest {
    private final BlockingQueue<String> events = new ArrayBlockingQueue<>(100);

    @TempDir
    Path path;

    private record Script(String text, boolean isReady) implements Program {
        @Override
        public String name() {
            return "script";
        }

        @Override
        public Launch prepare() {
            return new Launch(List.of("/bin/sh", "-c", text), Map.of(), "TERM", Duration.ofSeconds(1));
        }

        @Override
        public boolean owns(ProcessHandle.Info process) {
            return false;
        }
    }

    @Test
    void aKilledProgramComesBackAndOneThatIgnoresTheStopIsKilled() throws IOException, InterruptedException {
        Supervisor supervisor = start(new Script("trap '' TERM; exec sleep 60", true));
        ProcessHandle second;
        try {
            assertThat(events.take()).isEqualTo("script is up");
            process().destroyForcibly();
            assertThat(events.take()).isEqualTo("script exited with status 137; restarting it in 1 s");
            assertThat(events.take()).isEqualTo("script is back");
            second = process();
        } finally {
            supervisor.stop();
        }
        assertThat(second.isAlive()).isFalse();
        assertThat(path.resolve("run/script.pid")).doesNotExist();
    }

    @Test
    void aProgramThatIsNeverReadyIsGivenUp() {
        Supervisor supervisor = start(new Script("echo broken; exit 7", false));
        assertThatThrownBy(supervisor.firstReady()::join)
                .hasMessageContaining("status 7")
                .hasMessageEndingWith("logs/script.log");
        assertThat(path.resolve("logs/script.log")).hasContent("broken\nbroken\nbroken\n");
    }

    @Test
    void pausesDoubleUpToALimitUntilARunIsSteady() {
        Backoff backoff = new Backoff();
        assertThat(Stream.of(0, 0, 0, 0, 0, 0, 0, 60, 0)
                        .map(run -> backoff.after(Duration.ofSeconds(run)).toSeconds()))
                .containsExactly(1L, 2L, 4L, 8L, 16L, 30L, 30L, 1L, 2L);
    }

    @Test
    void aLogKeepsItsTwoLatestFiles() throws IOException {
        try (RotatingLog log = new RotatingLog(path.resolve("a.log"), 4)) {
            for (String line : List.of("one", "two", "six")) {
                log.write(line.getBytes(UTF_8));
            }
        }
        assertThat(path.resolve("a.log")).hasContent("six");
        assertThat(path.resolve("a.log.1")).hasContent("two");
    }

    private Supervisor start(Script script) {
        Supervisor supervisor = new Supervisor(script, DataFolder.create(path), events::add);
        supervisor.start();
        return supervisor;
    }

    private ProcessHandle process() throws IOException {
        return ProcessHandle.of(Long.parseLong(new DataFolder(path).published("script.pid")))
                .orElseThrow();
    }
}
