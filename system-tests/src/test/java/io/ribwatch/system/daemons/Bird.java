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
import java.util.regex.Pattern;

/** A real BIRD 2, with a folder of its own. */
record Bird(Daemon daemon, Path folder) implements AutoCloseable {
    /** A path of {@code show route all}. Only a prefix's first path has the prefix in front. */
    private static final Pattern PATH = Pattern.compile(
            "(?ms)^(\\S*) +blackhole .*?BGP\\.as_path: ?([^\\n]*).*?BGP\\.community: \\((\\d+),(\\d+)\\)");

    static Bird start(Path folder, String configuration) throws IOException {
        Path file = Files.writeString(folder.resolve("bird.conf"), configuration);
        List<String> command = List.of(
                Needs.program("bird"),
                "-f",
                "-c",
                file.toString(),
                "-s",
                folder.resolve("bird.ctl").toString());
        Bird bird = new Bird(Daemon.start(command, Map.of(), folder.resolve("bird.log")), folder);
        bird.daemon.await(() -> assertThat(bird.cli("show status")).contains("up and running"));
        return bird;
    }

    String cli(String line) throws IOException, InterruptedException {
        return Programs.run(
                List.of(Needs.program("birdc"), "-s", folder.resolve("bird.ctl").toString(), line));
    }

    void configure(String configuration) throws IOException, InterruptedException {
        Files.writeString(folder.resolve("bird.conf"), configuration);
        assertThat(cli("configure")).contains("Reconfigur");
    }

    /** Each path that it exports to a protocol, as its prefix, its AS path and its one community. */
    List<String> exported(String protocol) throws IOException, InterruptedException {
        List<String> paths = new ArrayList<>();
        String prefix = "";
        for (var path :
                PATH.matcher(cli("show route all export " + protocol)).results().toList()) {
            prefix = path.group(1).isEmpty() ? prefix : path.group(1);
            paths.add(prefix + " " + path.group(2) + " " + path.group(3) + ":" + path.group(4));
        }
        return paths;
    }

    @Override
    public void close() {
        daemon.close();
    }
}
