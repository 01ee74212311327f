package io.ribwatch.system.mrt;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.system.stack.Daemon;
import io.ribwatch.system.stack.InProcess;
import io.ribwatch.system.stack.Programs;
import io.ribwatch.system.stack.Sizes;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Public archives in and out, against bgpdump. */
record RealFileStory(TestStack stack, Path folder) {
    private static final String TABLE = "rib-routeviews-jinx-20140530.bz2";
    private static final String UPDATES = "updates-routeviews-jinx-20140530.bz2";

    /** Larger files take minutes, and the other story has a full table. */
    private static final int MOST_ROUTES = Sizes.routes(200_000);

    void everyOtherFile() throws Exception {
        Needs.program("bgpdump");
        JsonNode counts = Api.json(Files.readString(Needs.sharedData("mrt/expected.json")));
        assertThat(counts.size()).isGreaterThanOrEqualTo(9);
        for (Map.Entry<String, JsonNode> listed : counts.properties()) {
            String name = listed.getKey();
            JsonNode count = listed.getValue();
            long routes =
                    count.get("rib_routes").asLong() + count.get("announced").asLong();
            if (name.equals(TABLE) || routes > MOST_ROUTES) {
                continue;
            }
            Path file = Needs.sharedData("mrt/" + name);
            assertThat(InProcess.run(Archive.importing(stack, name, file)))
                    .contains("%s table routes, %s announcements, %s withdrawals"
                            .formatted(count.get("rib_routes"), count.get("announced"), count.get("withdrawn")));
            Map<String, String> expected = Ribs.byBgpdump(file);
            Ribs.assertSame(Ribs.stored(stack, name), expected);
            // The other story exports a full table.
            if (expected.size() < 500_000) {
                Ribs.assertSame(exported(name), expected);
            }
        }
    }

    void aKilledImportOfATableAndItsUpdates() throws Exception {
        Path table = Needs.sharedData("mrt/" + TABLE);
        Path updates = Needs.sharedData("mrt/" + UPDATES);
        Map<String, String> dumped = Ribs.byBgpdump(table);
        try (Daemon first =
                Daemon.start(Archive.importing(stack, "jinx", table), Map.of(), folder.resolve("killed.log"))) {
            first.await(
                    () -> assertThat(stack.api.tables("jinx")).anyMatch(line -> line.matches(".* syncing \\d{5,}")));
            first.kill();
        }
        JsonNode router = stack.api.router("jinx");
        assertThat(router.get("importing").asText()).isEqualTo(TABLE);
        stack.api.expect(409, "/routers/" + router.get("id") + "/mrt");
        assertThat(InProcess.attempt(Archive.importing(stack, "jinx", updates)).output())
                .contains(TABLE + " into jinx was interrupted");

        assertThat(Programs.run(Archive.importing(stack, "jinx", updates, table)))
                .contains(
                        TABLE + ": resuming",
                        "503590 table routes",
                        "no file covers 2014-05-30T22:00:00Z to 2014-05-30T23:45:11Z");
        Ribs.assertSame(Ribs.stored(stack, "jinx"), Ribs.byBgpdump(dumped, updates));
        Ribs.assertSame(exported("jinx", "--at", "2014-05-30T22:00:00Z"), dumped);
        assertThat(stack.api.fields("/history?router=jinx&from=2014-01-01", "time"))
                .isNotEmpty()
                .allMatch(time -> time.matches("2014-05-30T23:[45].*"));
        assertThat(stack.api.list("/peers?router=jinx").stream()
                        .flatMap(peer -> peer.get("counters").properties().stream())
                        .filter(counter -> counter.getKey().startsWith("announced/"))
                        .mapToLong(counter -> counter.getValue().asLong())
                        .sum())
                .as("no batch was applied twice")
                .isEqualTo(503_590 + 1238);
    }

    /** Needs a table larger than any buffer on the way, such as the story above leaves. */
    void anExportThatLosesItsDatabase() throws Exception {
        Path out = folder.resolve("broken.mrt");
        List<String> command = Programs.ribwatch("export", "--data", stack.data, "--router", "jinx", "--out", out);
        try (Daemon export = Daemon.start(command, Map.of(), folder.resolve("broken.log"))) {
            export.await(
                    () -> assertThat(drafts()).anyMatch(draft -> draft.toFile().length() > 0));
            Programs.signal(export.pid(), "STOP");
            assertThat(stack.database().number("""
                    SELECT count(pg_terminate_backend(pid)) FROM pg_stat_activity
                    WHERE datname = current_database() AND application_name = 'ribwatch-query-api' AND xact_start IS NOT NULL
                        AND query ~ 'key_hex|rib_internal_|chosen_tables|rib_table_at'
                    """)).isOne();
            Programs.signal(export.pid(), "CONT");
            assertThat(export.awaitExit()).isOne();
            assertThat(export.output()).contains(out + " was not written");
        }
        assertThat(out).doesNotExist();
        assertThat(drafts()).isEmpty();
    }

    private List<Path> drafts() throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> file.toString().endsWith(".part")).toList();
        }
    }

    private Map<String, String> exported(String router, String... options) throws Exception {
        Path out = folder.resolve("export.mrt");
        List<String> command = Programs.ribwatch("export", "--data", stack.data, "--router", router, "--out", out);
        command.addAll(List.of(options));
        InProcess.run(command);
        return Ribs.byBgpdump(out);
    }
}
