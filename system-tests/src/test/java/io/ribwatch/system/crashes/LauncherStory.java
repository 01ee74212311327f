package io.ribwatch.system.crashes;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.system.stack.Programs;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bytes.ByteWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;

/** {@code ribwatch up} itself is stopped, and killed. */
final class LauncherStory {
    private static final BmpWriter PEER = BmpWriter.peer("198.51.100.1", 64501);
    private static final List<String> PROCESSES =
            List.of("kafka", "postgres", "collector", "rib-writer", "rpki-sync", "alerting", "query-api");

    private LauncherStory() {}

    static void routesSurviveAStopAndAKillOfTheLauncherAndNoProcessStaysBehind(TestStack stack, Path folder)
            throws Exception {
        Path file = Files.write(
                folder.resolve("edge.bmp"),
                new ByteWriter()
                        .bytes(BmpWriter.initiation("edge", ""))
                        .bytes(PEER.up(Router.LOCAL_ASN))
                        .bytes(Router.announcement(PEER, 64510, "203.0.113.0/24", "192.0.2.0/24"))
                        .toBytes());
        Programs.run(Programs.ribwatch("replay", file, "--to", "127.0.0.1:" + stack.bmpPort));
        stack.api.awaitTables("edge", "198.51.100.1 in-pre ipv4-unicast stale 2");
        List<JsonNode> routes = stack.api.list("/routes?router=edge");
        assertThat(routes).hasSize(2);
        for (String name : List.of("kafka", "logs")) {
            assertThat(Files.getPosixFilePermissions(stack.data.resolve(name)))
                    .isEqualTo(PosixFilePermissions.fromString("rwx------"));
        }

        List<ProcessHandle> first = processes(stack);
        stack.launcher().close();
        assertThat(stack.launcher().awaitExit()).isZero();
        assertThat(first).noneMatch(ProcessHandle::isAlive);
        stack.start();
        assertThat(stack.api.list("/routes?router=edge")).isEqualTo(routes);

        List<ProcessHandle> second = processes(stack);
        stack.launcher().kill();
        // A zombie that nobody reaps has no command.
        Wait.until(() ->
                assertThat(second).allMatch(process -> process.info().command().isEmpty()));
        stack.start();
        assertThat(stack.api.list("/routes?router=edge")).isEqualTo(routes);
    }

    private static List<ProcessHandle> processes(TestStack stack) throws IOException {
        List<ProcessHandle> processes = new ArrayList<>();
        for (String name : PROCESSES) {
            processes.add(stack.process(name));
        }
        return processes;
    }
}
