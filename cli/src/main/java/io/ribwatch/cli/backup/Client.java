package io.ribwatch.cli.backup;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ribwatch.command.Failure;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Finds the programs of PostgreSQL's client. */
final class Client {
    private static final Pattern VERSION = Pattern.compile("\\(PostgreSQL\\) (\\d{1,3})");
    private static final int NEWER_VERSIONS = 10;

    record Program(Path path, int major) {
        Run start(Map<String, String> environment, String... arguments) throws IOException {
            return new Run(path, List.of(arguments), environment);
        }
    }

    @Option(
            names = "--client",
            paramLabel = "DIR",
            description = "The folder of pg_dump and pg_restore. By default the PATH, then the usual folders.")
    private @Nullable Path named;

    /** The first that is of version {@code major} or later. */
    Program find(String name, int major) throws InterruptedException {
        String found = "was not found" + (named == null ? "" : " in " + named);
        for (Path folder : named == null ? folders(major) : List.of(named)) {
            Path path = folder.resolve(name).toAbsolutePath();
            if (Files.isExecutable(path)) {
                int version = major(path);
                if (version >= major) {
                    return new Program(path, version);
                }
                found = "at " + path + (version == 0 ? " does not run" : " is too old, at version " + version);
            }
        }
        throw new Failure(name + " " + found + "; install PostgreSQL's client, version " + major
                + " or later (Debian and Ubuntu: postgresql-client-" + major
                + ", from PostgreSQL's own repository if theirs lacks it; Red Hat: postgresql" + major
                + "; Homebrew: libpq), or name its folder with --client");
    }

    private static List<Path> folders(int major) {
        Stream<String> onPath =
                Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1));
        Stream<String> versioned = IntStream.rangeClosed(major, major + NEWER_VERSIONS)
                .boxed()
                .flatMap(version -> Stream.of(
                        "/usr/lib/postgresql/" + version + "/bin",
                        "/usr/pgsql-" + version + "/bin",
                        "/usr/libexec/postgresql" + version,
                        "/opt/homebrew/opt/postgresql@" + version + "/bin"));
        return Stream.of(onPath, versioned, Stream.of("/opt/homebrew/opt/libpq/bin", "/usr/local/opt/libpq/bin"))
                .flatMap(folders -> folders)
                .filter(folder -> !folder.isEmpty())
                .map(Path::of)
                .toList();
    }

    /** 0 if it does not say. */
    private static int major(Path program) throws InterruptedException {
        try (Run run = new Run(program, List.of("--version"), Map.of())) {
            Matcher version = VERSION.matcher(new String(run.output().readAllBytes(), UTF_8));
            run.awaitSuccess();
            return version.find() ? Integer.parseInt(version.group(1)) : 0;
        } catch (IOException | Failure e) {
            return 0;
        }
    }
}
