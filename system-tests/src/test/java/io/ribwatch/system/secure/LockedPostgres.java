package io.ribwatch.system.secure;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.command.folder.DataFolder;
import io.ribwatch.command.net.Endpoint;
import io.ribwatch.launcher.postgres.EmbeddedPostgres;
import io.ribwatch.launcher.process.Launch;
import io.ribwatch.system.stack.Daemon;
import io.ribwatch.system.stack.Programs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;

/** The embedded PostgreSQL, which takes only TLS. It also listens on 127.0.0.2, which its certificate does not name. */
final class LockedPostgres implements AutoCloseable {
    final int port = Programs.freePort();
    private final EmbeddedPostgres embedded;
    private final Daemon daemon;

    LockedPostgres(DataFolder folder, Certificates certificates, String password, Path log) throws Exception {
        embedded = new EmbeddedPostgres(folder, new Endpoint(Endpoint.LOOPBACK, port));
        Path home = Files.createDirectories(folder.path().resolve("postgres"));
        Files.writeString(home.resolve("password"), password);
        List<String> settings = List.of(
                "listen_addresses=127.0.0.1,127.0.0.2",
                "ssl=on",
                "ssl_cert_file=" + Files.copy(certificates.certificate(), home.resolve("server.crt")),
                "ssl_key_file="
                        + Files.copy(
                                certificates.key(), home.resolve("server.key"), StandardCopyOption.COPY_ATTRIBUTES),
                "hba_file=" + Files.writeString(home.resolve("hba"), "hostssl all all 127.0.0.0/8 scram-sha-256\n"));
        Launch launch = embedded.prepare();
        List<String> command = new ArrayList<>(launch.command());
        settings.forEach(setting -> command.addAll(List.of("-c", setting)));
        daemon = Daemon.start(command, launch.environment(), log);
    }

    void awaitReady() {
        daemon.await(() -> assertThat(embedded.isReady()).isTrue());
    }

    @Override
    public void close() {
        daemon.close();
    }
}
