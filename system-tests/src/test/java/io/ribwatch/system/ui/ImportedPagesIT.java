package io.ribwatch.system.ui;

import static io.ribwatch.system.ui.Browser.card;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.system.mrt.Archive;
import io.ribwatch.system.stack.InProcess;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Wait;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("browser")
class ImportedPagesIT {
    @Test
    void anImportedRouterIsMarkedAndItsRibDownloads(@TempDir Path folder) throws Exception {
        TestStack stack = TestStack.shared();
        Instant time = Instant.parse("2014-03-01T12:00:00Z");
        Archive archive = new Archive().table(time).route(time, Archive.FIRST, "10.95.0.0/24", 65_001);
        InProcess.run(Archive.importing(stack, "ui-imported", archive.save(folder)));
        Path downloads = Files.createDirectory(folder.resolve("downloads"));
        Path saved = downloads.resolve("ui-imported-in-pre-" + time.getEpochSecond() + ".mrt");
        try (Browser browser = new Browser(stack.api)) {
            browser.open("/routers/" + stack.api.router("ui-imported").get("id"))
                    .awaitText(card("Imported from MRT"), "2014-03-01");
            browser.saveDownloadsIn(downloads);
            browser.press("Download MRT");
            Wait.until(() -> assertThat(saved).isNotEmptyFile());
        }
        InProcess.run(Archive.importing(stack, "ui-downloaded", saved));
        assertThat(stack.api.fields("/routes?router=ui-downloaded", "peer", "prefix", "origin_asn"))
                .containsExactly(Archive.FIRST + " 10.95.0.0/24 65001");
    }
}
