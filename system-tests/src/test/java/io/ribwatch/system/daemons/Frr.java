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

/** A real FRR bgpd without zebra, with a folder and a loopback address of its own. */
public record Frr(Daemon daemon, Path folder) implements AutoCloseable {
    public static Frr start(Path folder, GoBgp.Speaker self, String configuration) throws IOException {
        Path file = Files.writeString(folder.resolve("bgpd.conf"), configuration);
        Files.writeString(folder.resolve("vtysh.conf"), "");
        List<String> command = List.of(
                Needs.program("bgpd"),
                "-M",
                "bmp",
                "--no_zebra",
                "--skip_runas",
                "--listenon=" + self.address(),
                "--bgp_port=" + self.port(),
                "--vty_port=0",
                "--vty_socket=" + folder,
                "--config_file=" + file,
                "--pid_file=" + folder.resolve("bgpd.pid"),
                "--log=stdout");
        Frr frr = new Frr(Daemon.start(command, Map.of(), folder.resolve("bgpd.log")), folder);
        frr.daemon.await(() -> assertThat(frr.cli("show bmp")).contains("Targets"));
        return frr;
    }

    public String cli(String... lines) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(
                List.of(Needs.program("vtysh"), "--vty_socket=" + folder, "--config_dir=" + folder, "-d", "bgpd"));
        for (String line : lines) {
            command.addAll(List.of("-c", line));
        }
        return Programs.run(command);
    }

    /** Gives a command under {@code router bgp}. */
    void configure(String line) throws IOException, InterruptedException {
        cli("configure terminal", "router bgp", line);
    }

    @Override
    public void close() {
        daemon.close();
    }
}
