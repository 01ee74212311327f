package io.ribwatch.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.command.database.DatabaseUrl;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;

/** The real pooler in front of one database, for one login. */
public final class PgBouncer implements AutoCloseable {
    public final TestDatabase database;

    private final Process process;

    /** @param folder for its files, which it makes readable to all, because the pooler does not run as root */
    public PgBouncer(TestDatabase server, Path folder, String... settings) throws IOException {
        String program = Needs.program("pgbouncer");
        DatabaseUrl url = server.url();
        int port = FreePorts.next();
        database = server.through(port);
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
        Path users =
                Files.writeString(folder.resolve("users"), "\"%s\" \"%s\"%n".formatted(url.user(), url.password()));
        Path file = Files.writeString(folder.resolve("pgbouncer.ini"), """
                [databases]
                * = host=%s port=%d
                [pgbouncer]
                listen_addr = 127.0.0.1
                listen_port = %d
                unix_socket_dir =
                auth_type = scram-sha-256
                auth_file = %s
                default_pool_size = 30
                %s
                %s
                """.formatted(
                        url.server().host(),
                        url.server().port(),
                        port,
                        users,
                        System.getProperty("user.name").equals("root") ? "user = nobody" : "",
                        String.join("\n", settings)));
        Path log = folder.resolve("log");
        process = new ProcessBuilder(program, file.toString())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        Wait.until(() -> assertThat(!process.isAlive() || Files.readString(log).contains("process up"))
                .isTrue());
        assertThat(process.isAlive()).as(Files.readString(log)).isTrue();
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
