package io.ribwatch.launcher.stack;

import static java.util.Objects.requireNonNull;

import io.ribwatch.command.Failure;
import io.ribwatch.settings.Environment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;

/** The values of {@code --rpki}. */
public final class RpkiSources {
    private RpkiSources() {}

    /** A file may come later, but its folder must be there. Returns the source as a service in any folder finds it. */
    public static String check(String source) {
        if (source.contains("://")) {
            if (!source.matches("(?i)(rtrs?|https?|file)://\\S+")) {
                throw new Failure("--rpki takes rtr://HOST:PORT, rtrs://HOST:PORT, an HTTP(S) URL or a file");
            }
            return source;
        }
        Path file = Path.of(source).toAbsolutePath();
        if (Files.isDirectory(file)
                || !Files.isDirectory(requireNonNull(file.getParent()))
                || (source.matches("[^/]+:\\d+") && !Files.exists(file))) {
            throw new Failure("--rpki " + source + " is not a file; for a cache, write rtr://HOST:PORT");
        }
        return file.toString();
    }

    /** As a list in the services' settings. */
    static String setting(List<String> sources) {
        return sources.stream().map(Environment::literalItem).collect(Collectors.joining(","));
    }
}
