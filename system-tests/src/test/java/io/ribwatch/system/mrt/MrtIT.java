package io.ribwatch.system.mrt;

import io.ribwatch.launcher.stack.Service;
import io.ribwatch.system.stack.OwnStack;
import io.ribwatch.system.stack.TestStack;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Import and export, on a stack that is quick to expire, remove and alert. */
@OwnStack
@Order(1)
class MrtIT {
    @TempDir
    static Path folder;

    private static TestStack stack;

    @BeforeAll
    static void start() throws IOException {
        stack = TestStack.partial(
                "mrt",
                Map.of(
                        "RIBWATCH_ALERTING_FILE",
                                Files.writeString(folder.resolve("alerts.yaml"), LiveStory.ALERTS)
                                        .toString(),
                        "RIBWATCH_RPKI_SOURCES",
                                Files.writeString(folder.resolve("vrps.json"), LiveStory.ROAS)
                                        .toString(),
                        "RIBWATCH_WRITER_MAINTENANCE_INTERVAL", "1s",
                        "RIBWATCH_WRITER_QUIET_TIMEOUT", "1h",
                        "RIBWATCH_WRITER_STALE_EXPIRY", "1s"),
                Service.RPKI_SYNC,
                Service.ALERTING);
    }

    @AfterAll
    static void stop() {
        stack.close();
    }

    @Test
    void publicFilesImportAndExportAsBgpdumpReadsThem() throws Exception {
        new RealFileStory(stack, folder).everyOtherFile();
    }

    @Test
    @Tag("daemon")
    void aKilledImportResumesAndABrokenExportLeavesNoFile() throws Exception {
        RealFileStory story = new RealFileStory(stack, folder);
        story.aKilledImportOfATableAndItsUpdates();
        story.anExportThatLosesItsDatabase();
    }

    @Test
    void filesInAnyOrderMakeOneHistory() throws Exception {
        new OrderStory(stack, folder).tablesAndUpdates();
    }

    @Test
    void eachNamedTableIsKeptAndFoundByItsName() throws Exception {
        new OrderStory(stack, folder).severalTables();
    }

    @Test
    void aCutOffTableWithdrawsNothing() throws Exception {
        new OrderStory(stack, folder).aCutOffTable();
    }

    @Test
    void twoOctetPathsPathIdsAndSentUpdatesAreRead() throws Exception {
        new OrderStory(stack, folder).rarerRecords();
    }

    @Test
    void anImportedRouterNeitherAlertsNorExpiresNorMixesWithALiveOne() throws Exception {
        new LiveStory(stack, folder).onlyTheLiveRouterAlertsAndExpires();
    }

    @Test
    void peersThatShareALinkLocalAddressStayApartInAnExportAndItsImport() throws Exception {
        new LiveStory(stack, folder).linkLocalPeers();
    }

    @Test
    void anExportKeepsTheAttributesAndSaysWhatItLeavesOut() throws Exception {
        new LiveStory(stack, folder).aLiveRouterComesBackFromItsExport();
    }
}
