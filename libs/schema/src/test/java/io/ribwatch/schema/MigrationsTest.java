package io.ribwatch.schema;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MigrationsTest {
    private static final Path FOLDER = Path.of("src/main/resources/db/migration");

    private static List<Path> versioned() throws IOException {
        try (Stream<Path> files = Files.list(FOLDER)) {
            return files.filter(file -> !file.getFileName().toString().startsWith("R__"))
                    .toList();
        }
    }

    @Test
    void migrationsAreNumberedWithoutGapsUpToTheRequiredVersion() throws IOException {
        assertThat(versioned().stream()
                        .map(file -> file.getFileName().toString().replaceFirst("__\\w+\\.sql$", "")))
                .containsExactlyInAnyOrderElementsOf(IntStream.rangeClosed(1, SchemaVersion.REQUIRED)
                        .mapToObj(n -> "V" + n)
                        .toList());
    }

    @Test
    void aMigrationNeverChanges() throws Exception {
        List<String> sums = new ArrayList<>();
        for (Path file : versioned()) {
            byte[] text = Files.readString(file).replace("\r\n", "\n").getBytes(UTF_8);
            sums.add(HexFormat.of()
                            .formatHex(MessageDigest.getInstance("SHA-256").digest(text)) + "  " + file.getFileName());
        }
        assertThat(sums)
                .as("Add a new migration's line to migrations.sha256. Never change the line of a released one")
                .containsExactlyInAnyOrderElementsOf(Files.readAllLines(Path.of("migrations.sha256")));
    }
}
