package io.ribwatch.system.ui;

import static io.ribwatch.system.ui.Browser.card;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.system.enrich.OutsideData;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Router;
import io.ribwatch.wire.bmp.BmpWriter;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("browser")
class EnrichedPagesIT {
    private static final String MARKUP = "<img src=x>";

    @Test
    void outsideTextIsShownAndStaysText(@TempDir Path folder) throws Exception {
        TestStack stack = TestStack.shared();
        BmpWriter peer = BmpWriter.peer("198.51.100.94", 65_544);
        try (OutsideData data = new OutsideData(stack, folder);
                Router router = stack.router("ui-enriched");
                Browser browser = new Browser(stack.api)) {
            router.up(peer).announce(peer, 65_544, "10.94.0.0/24").endOfRib(peer);
            data.load("65544 name" + MARKUP + ", NL\n", "as-names");
            data.load("route: 10.94.0.0/24\norigin: AS65545\nsource: TEST\n", "irr", "TEST");
            data.load("10.94.0.0,10.94.0.255,EU,NL,,city" + MARKUP + ",,\n", "geo");
            stack.api.awaitTables("ui-enriched", "198.51.100.94 in-pre ipv4-unicast synced 1");

            browser.open("/peers?router=ui-enriched").awaitText("main", "name" + MARKUP);
            for (String path : List.of("/as/65544", "/routes?prefix=10.94.0.0/24")) {
                browser.open(path).awaitText("main", "name" + MARKUP, "city" + MARKUP + ", NL", "mismatch", "AS65545");
                assertThat(browser.count("main img")).as(path).isZero();
            }
            browser.open("/routes?prefix=10.94.0.0/24&at=" + Instant.now()).awaitText(card("Routes"), "name" + MARKUP);
            assertThat(browser.text(card("Routes"))).doesNotContain("mismatch");
        }
    }
}
