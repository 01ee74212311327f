package io.ribwatch.launcher.process;

import io.ribwatch.command.folder.DataFolder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A Java process of one stack. Its first argument names it and its data folder, and so proves whose it is. */
public record Jvm(DataFolder folder, String name) {
    private static final Duration GRACE = Duration.ofSeconds(30);

    public Launch launch(List<String> arguments, Map<String, String> environment) {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        List<String> command = new ArrayList<>(List.of(java, marker(), "-XX:+ExitOnOutOfMemoryError"));
        command.addAll(arguments);
        return new Launch(command, environment, "TERM", GRACE);
    }

    public boolean is(ProcessHandle.Info process) {
        return process.arguments()
                .filter(arguments -> arguments.length > 0 && arguments[0].equals(marker()))
                .isPresent();
    }

    private String marker() {
        return "-Dlauncher.process=" + folder.path().resolve(name);
    }
}
