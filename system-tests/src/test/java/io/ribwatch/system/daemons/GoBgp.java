package io.ribwatch.system.daemons;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.system.stack.Daemon;
import io.ribwatch.system.stack.Programs;
import io.ribwatch.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A real GoBGP speaker on a loopback address of its own. */
public record GoBgp(Daemon daemon, int apiPort) implements AutoCloseable {
    /** One end of a session. */
    public record Speaker(String address, long asn, int port) {
        public static Speaker at(String address, long asn) throws IOException {
            return new Speaker(address, asn, Programs.freePort());
        }
    }

    /** @param extra more of the TOML configuration */
    public static GoBgp start(Path folder, Speaker self, Speaker neighbor, List<String> families, String extra)
            throws IOException {
        return start(folder, self, neighbor, "", families, extra);
    }

    /** @param password for TCP MD5, or empty */
    static GoBgp start(
            Path folder, Speaker self, Speaker neighbor, String password, List<String> families, String extra)
            throws IOException {
        StringBuilder config = new StringBuilder("""
                [global.config]
                as = %d
                router-id = "%s"
                port = %d
                local-address-list = ["%2$s"]
                [[neighbors]]
                [neighbors.config]
                neighbor-address = "%s"
                peer-as = %d
                auth-password = "%s"
                [neighbors.transport.config]
                local-address = "%2$s"
                remote-port = %d
                [neighbors.timers.config]
                connect-retry = 1
                """.formatted(
                        self.asn, self.address, self.port, neighbor.address, neighbor.asn, password, neighbor.port));
        families.forEach(family -> config.append("""
                [[neighbors.afi-safis]]
                [neighbors.afi-safis.config]
                afi-safi-name = "%s"
                """.formatted(family)));
        Path file = Files.writeString(folder.resolve(self.address + ".toml"), config + extra);
        int apiPort = Programs.freePort();
        GoBgp speaker = new GoBgp(
                Daemon.start(
                        List.of(
                                Needs.program("gobgpd"),
                                "-f",
                                file.toString(),
                                "--api-hosts",
                                "127.0.0.1:" + apiPort,
                                "--pprof-disable"),
                        Map.of(),
                        folder.resolve(self.address + ".log")),
                apiPort);
        speaker.daemon.await(() -> assertThat(speaker.cli("neighbor")).contains(neighbor.address));
        return speaker;
    }

    public static String reportingTo(int bmpPort, String name, String policy) {
        return """
                [[bmp-servers]]
                [bmp-servers.config]
                address = "127.0.0.1"
                port = %d
                sys-name = "%s"
                route-monitoring-policy = "%s"
                """.formatted(bmpPort, name, policy);
    }

    public String cli(String words) throws IOException, InterruptedException {
        List<String> command =
                new ArrayList<>(List.of(Needs.program("gobgp"), "-u", "127.0.0.1", "-p", Integer.toString(apiPort)));
        command.addAll(List.of(words.split(" ", -1)));
        return Programs.run(command);
    }

    public void awaitEstablished() {
        daemon.await(() -> assertThat(cli("neighbor")).contains("Establ"));
    }

    @Override
    public void close() {
        daemon.close();
    }
}
