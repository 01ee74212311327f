package io.ribwatch.system;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Only the RIB's modules and the migrations know how routes are stored, and which stored routes count. */
class RibStorageTest {
    private static final Pattern NAMES = Pattern.compile(
            "\\b(route_history|route_return|table_event|attribute_set|prefix_origin|pinned_\\w+|rib_internal_\\w+"
                    + "|route_block|route_detail|attribute_signature|attribute_pack|destination_block"
                    + "|generation|visible_from|visibleFrom|returning_since|returningSince)\\b"
                    + "|\\b(FROM|JOIN|INTO|UPDATE|TABLE|LIKE|TRUNCATE|VACUUM|ANALYZE)\\s+(public\\.)?(route|destination|outbox)\\b"
                    + "|'(route|destination)'::regclass");

    private static final Pattern OWNERS =
            Pattern.compile("libs/rib[^/]*/.*|libs/schema/src/main/resources/db/migration/.*"
                    + "|libs/schema/src/main/java/io/ribwatch/schema/migration/Conversion\\w*\\.java");

    /** It has a field {@code attribute_set}, which is an index into a list. */
    private static final String BMP_EVENTS = "libs/events/src/main/protobuf/ribwatch/v1/bmp.proto";

    /** A function runs with its caller's rights, so readers need them on the views that the RIB's functions read. */
    private static final String RIGHTS = "libs/schema/src/main/resources/db/roles/rights.sql";

    @Test
    void noOtherProductSourceNamesARouteTableOrTheRuleOfVisibility() throws IOException {
        List<String> own = new ArrayList<>();
        List<String> others = new ArrayList<>();
        for (Path file : productSources()) {
            String name = Needs.ROOT.relativize(file).toString();
            NAMES.matcher(Files.readString(file, ISO_8859_1))
                    .results()
                    .map(match -> name + ": " + match.group())
                    .distinct()
                    .forEach(OWNERS.matcher(name).matches() ? own::add : others::add);
        }

        assertThat(own)
                .as("the search finds them where they belong")
                .anyMatch(use -> use.endsWith(": route_block"))
                .anyMatch(use -> use.endsWith(": FROM destination"));
        assertThat(others)
                .as("read the RIB through its views; see docs/architecture.md")
                .containsExactlyInAnyOrder(
                        BMP_EVENTS + ": attribute_set",
                        RIGHTS + ": rib_internal_event",
                        RIGHTS + ": rib_internal_return",
                        RIGHTS + ": rib_internal_destination",
                        RIGHTS + ": rib_internal_block",
                        RIGHTS + ": rib_internal_detail",
                        RIGHTS + ": rib_internal_change",
                        RIGHTS + ": rib_internal_signature");
    }

    private static List<Path> productSources() throws IOException {
        List<Path> folders = new ArrayList<>(List.of(Needs.ROOT.resolve("deploy")));
        for (Path parent : List.of(Needs.ROOT, Needs.ROOT.resolve("libs"))) {
            try (Stream<Path> modules = Files.list(parent)) {
                modules.map(module -> module.resolve("src/main"))
                        .filter(Files::isDirectory)
                        .forEach(folders::add);
            }
        }
        List<Path> files = new ArrayList<>();
        for (Path folder : folders) {
            try (Stream<Path> all = Files.walk(folder)) {
                all.filter(Files::isRegularFile).forEach(files::add);
            }
        }
        return files;
    }
}
