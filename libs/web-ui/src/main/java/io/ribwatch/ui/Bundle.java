package io.ribwatch.ui;

import io.mvnpm.esbuild.Bundler;
import io.mvnpm.esbuild.install.WebDepsInstaller;
import io.mvnpm.esbuild.model.WebDependency;
import io.mvnpm.esbuild.resolve.BundledResolver;
import io.ribwatch.wire.attribute.WellKnownCommunity;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A build step: unpacks the WebJars on its class path, and runs esbuild in the module's folder. */
public final class Bundle {
    private static final Path LIBRARIES = Path.of("target", "node_modules").toAbsolutePath();

    private Bundle() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        List<WebDependency> libraries = Stream.of(
                        System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .filter(jar -> jar.contains(Path.of("org", "webjars").toString()))
                .map(jar -> WebDependency.of(Path.of(jar), WebDependency.WebDependencyType.WEBJARS))
                .toList();
        WebDepsInstaller.install(LIBRARIES, libraries);
        writeLicenses();
        writeCommunities();
        Path esbuild = new BundledResolver(version -> {
                    throw new IOException("esbuild " + version + " has no binary for this platform");
                })
                .resolve(Bundler.ESBUILD_EMBEDDED_VERSION);
        System.exit(new ProcessBuilder(
                        esbuild.toString(),
                        "app=src/main/web/main.tsx",
                        "--outdir=target/classes/web-ui",
                        "--bundle",
                        "--minify",
                        "--format=esm",
                        "--target=es2022",
                        "--log-level=warning")
                .inheritIO()
                .start()
                .waitFor());
    }

    /** The source imports this as it does a library. */
    private static void writeCommunities() throws IOException {
        Files.writeString(
                Files.createDirectories(LIBRARIES.resolve("ribwatch")).resolve("well-known-communities.json"),
                Stream.of(WellKnownCommunity.values())
                        .map(known -> "\"%s\": \"%s\"".formatted(known.value(), known))
                        .collect(Collectors.joining(", ", "{", "}")));
    }

    /** The libraries' licenses ask to be passed on with their code. */
    private static void writeLicenses() throws IOException {
        StringBuilder text = new StringBuilder();
        try (Stream<Path> files = Files.find(LIBRARIES, 2, (file, attributes) -> file.endsWith("LICENSE"))) {
            for (Path file : files.sorted().toList()) {
                text.append("== " + LIBRARIES.relativize(file).getName(0) + "\n\n" + Files.readString(file) + "\n");
            }
        }
        Files.writeString(Path.of("target/classes/web-ui/licenses.txt"), text);
    }
}
