package io.ribwatch.system.crashes;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.command.folder.DataFolder;
import io.ribwatch.command.net.Endpoint;
import io.ribwatch.launcher.postgres.EmbeddedPostgres;
import io.ribwatch.launcher.process.Launch;
import io.ribwatch.system.stack.Daemon;
import io.ribwatch.system.stack.Programs;
import io.ribwatch.testing.Relay;
import io.ribwatch.testing.TestDatabase;
import io.ribwatch.testing.Wait;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** A primary, its asynchronous streaming replica, and an address that leads to the primary until it is moved. */
final class ReplicatedPostgres implements AutoCloseable {
    final TestDatabase primary;
    final TestDatabase replica;
    final Relay address;
    final Relay replication;

    private final List<Daemon> servers = new ArrayList<>();

    ReplicatedPostgres(Path folder) throws Exception {
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
        EmbeddedPostgres first = server(folder.resolve("primary"));
        primary = new TestDatabase(first.url());
        Launch launch = first.prepare();
        // The embedded server has no pg_basebackup. A copy of a cluster that is shut down is as good.
        Programs.run(List.of("cp", "-a", folder + "/primary", folder + "/replica"));
        EmbeddedPostgres second = server(folder.resolve("replica"));
        replica = new TestDatabase(second.url());
        Files.createFile(folder.resolve("replica/postgres/data/standby.signal"));

        address = new Relay(Endpoint.LOOPBACK, primary.url().server().port());
        replication = new Relay(Endpoint.LOOPBACK, primary.url().server().port());
        start(first, launch, folder.resolve("primary.log"), "--wal_keep_size=256MB");
        start(
                second,
                second.prepare(),
                folder.resolve("replica.log"),
                "--primary_conninfo=" + primary.through(replication.port).url().libpq());
    }

    private static EmbeddedPostgres server(Path folder) throws Exception {
        return new EmbeddedPostgres(DataFolder.create(folder), new Endpoint(Endpoint.LOOPBACK, Programs.freePort()));
    }

    private void start(EmbeddedPostgres server, Launch launch, Path log, String setting) throws Exception {
        List<String> command = new ArrayList<>(launch.command());
        command.addAll(List.of("--fsync=off", "--shared_buffers=64MB", setting));
        Daemon daemon = Daemon.start(command, launch.environment(), log);
        servers.add(daemon);
        daemon.await(() -> assertThat(server.isReady()).isTrue());
    }

    void awaitReplay() throws SQLException {
        String written = primary.column("SELECT pg_current_wal_lsn()").get(0);
        Wait.until(() -> assertThat(replica.column("SELECT pg_last_wal_replay_lsn() >= '" + written + "'"))
                .containsExactly("t"));
    }

    @Override
    public void close() throws java.io.IOException {
        address.close();
        replication.close();
        servers.forEach(Daemon::close);
    }
}
