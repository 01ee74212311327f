package io.ribwatch.system.alerts;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.testing.Router;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.attribute.AttributeType;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bmp.View;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.update.UpdateWriter;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;

/** The rules that know the network, from a router's bytes to the webhook. Their decisions are tested in {@code alerting}. */
abstract class NetworkStory {
    private static final BmpWriter EAST = BmpWriter.peer("198.51.100.21", 3001).in(View.IN_POST);
    private static final BmpWriter WEST = BmpWriter.peer("198.51.100.22", 3002).in(View.OUT_POST);
    private static final BmpWriter ALPHA = BmpWriter.peer("198.51.100.23", 3005).in(View.IN_POST);

    private final AlertStack alerts;
    private String name;
    private Router router;

    NetworkStory(AlertStack alerts) {
        this.alerts = alerts;
    }

    @BeforeEach
    void connect(TestInfo test) throws IOException {
        name = test.getTestMethod().orElseThrow().getName();
        router = alerts.stack()
                .router(name)
                .up(EAST)
                .up(WEST)
                .up(ALPHA)
                .endOfRib(EAST)
                .endOfRib(WEST)
                .endOfRib(ALPHA);
    }

    @AfterEach
    void disconnect() throws IOException {
        router.close();
        alerts.applyNetwork("{}");
    }

    private void applyNetwork(String rest) {
        alerts.applyNetwork("""
                neighbors:
                  - {asn: 3001, name: East, role: provider}
                  - {asn: 3002, name: West, role: provider}
                  - {asn: 3005, name: Alpha, role: customer}
                """ + rest);
    }

    private void send(BmpWriter peer, UpdateWriter attributes, String... prefixes) throws IOException {
        router.send(peer.monitor(attributes.announce("192.0.2.1", prefixes).toBytes()));
    }

    @Test
    void aTableThatLeakedBeforeTheFileCameIsCountedAndEndsWithItsLastRoute() throws Exception {
        List<String[]> table = IntStream.range(0, 20)
                .mapToObj(second -> IntStream.range(0, 250)
                        .mapToObj(third -> "40." + second + "." + third + ".0/24")
                        .toArray(String[]::new))
                .toList();
        for (String[] part : table) {
            send(WEST, UpdateWriter.path(Router.LOCAL_ASN, 3001, 400), part);
        }
        alerts.stack().api.awaitNoLag();
        applyNetwork("");
        alerts.awaitRows(
                "SELECT count(*) FROM alert WHERE summary LIKE '% leaks 5000 routes from East (AS3001) to West %'");

        send(WEST, UpdateWriter.path(Router.LOCAL_ASN, 3001, 400), "2.0.0.0/8");
        for (String[] part : table) {
            router.withdraw(WEST, part);
        }
        alerts.awaitRows("SELECT count(*) FROM alert WHERE summary LIKE '% leaks 1 route from East %'");
        alerts.awaitTold("alertname", "export-leak", "neighbor", "firing export-leak West");
        router.withdraw(WEST, "2.0.0.0/8");
        alerts.awaitTold(
                "alertname", "export-leak", "neighbor", "firing export-leak West", "resolved export-leak West");
    }

    @Test
    void aCustomersRouteThatIsOnlyForCustomers() throws Exception {
        applyNetwork("");
        send(
                ALPHA,
                UpdateWriter.path(3005, 300)
                        .attribute(
                                AttributeType.ONLY_TO_CUSTOMER,
                                new ByteWriter().u32(300).toBytes()),
                "41.0.0.0/16");
        alerts.awaitTold("router", name, "severity", "firing import-leak critical");
        assertThat(alerts.summary("router", name)).contains("from Alpha", "AS300 marked it Only to Customer");
        Wait.until(() -> assertThat(
                        alerts.stack().api.get("/status").get("problems").toString())
                .contains("export-leak cannot see a leak to East"));
        send(ALPHA, UpdateWriter.path(3005, 300), "41.0.0.0/16");
        alerts.awaitTold("router", name, "severity", "firing import-leak critical", "resolved import-leak critical");
    }

    @Test
    void ourAndOurCustomersPrefixesAreLearnedAndRemembered() throws Exception {
        applyNetwork("");
        String watches = "  - {own: true, customers: true}\n";
        alerts.extend(watches);
        try {
            send(WEST, UpdateWriter.path(Router.LOCAL_ASN), "20.0.0.0/16");
            send(ALPHA, UpdateWriter.path(3005), "30.0.0.0/16");
            send(WEST, UpdateWriter.path(Router.LOCAL_ASN, 3005), "30.0.0.0/16");
            Wait.until(() -> assertThat(alerts.stack()
                            .api
                            .fields("/watches", "prefix", "source", "origins/0", "seen_by", "announced_to"))
                    .contains("20.0.0.0/16 own 64500 0 1", "30.0.0.0/16 customer 3005 1 1"));

            send(
                    ALPHA,
                    UpdateWriter.path(3005)
                            .attribute(
                                    AttributeType.COMMUNITIES,
                                    new ByteWriter().u16(65535).u16(666).toBytes()),
                    "30.0.0.1/32");
            router.withdraw(WEST, "20.0.0.0/16");
            alerts.extend(watches + "# read anew, as after a restart\n");
            router.announce(EAST, 666, "30.0.0.0/16");
            alerts.awaitTold("watch", "customers", "reach", "firing wrong-origin accepted");
            alerts.awaitTold("alertname", "not-announced", "neighbor", "firing not-announced West");
            send(WEST, UpdateWriter.path(Router.LOCAL_ASN), "20.0.0.0/16");
            alerts.awaitTold(
                    "alertname",
                    "not-announced",
                    "neighbor",
                    "firing not-announced West",
                    "resolved not-announced West");
        } finally {
            alerts.extend("");
        }
    }
}
