package io.ribwatch.system.manual;

import io.ribwatch.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The product's source text, without its tests. */
final class Sources {
    private Sources() {}

    /** The launcher, and every module's Java and properties. */
    static Map<Path, String> files() throws IOException {
        List<Path> files = new ArrayList<>(List.of(Needs.ROOT.resolve("ribwatch")));
        for (Path parent : List.of(Needs.ROOT, Needs.ROOT.resolve("libs"))) {
            try (Stream<Path> modules = Files.list(parent)) {
                for (Path main : modules.map(module -> module.resolve("src/main"))
                        .filter(Files::isDirectory)
                        .toList()) {
                    try (Stream<Path> all = Files.walk(main)) {
                        all.filter(file -> file.toString().matches(".*\\.(java|properties)"))
                                .forEach(files::add);
                    }
                }
            }
        }
        Map<Path, String> texts = new LinkedHashMap<>();
        for (Path file : files) {
            texts.put(file, Files.readString(file));
        }
        return texts;
    }

    static String text() throws IOException {
        return String.join("\n", files().values());
    }

    /** The first group of each match. */
    static List<String> matches(Pattern pattern, String text) {
        return pattern.matcher(text).results().map(match -> match.group(1)).toList();
    }
}
