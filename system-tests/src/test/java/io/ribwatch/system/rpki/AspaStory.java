package io.ribwatch.system.rpki;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.testing.Api;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bmp.View;
import io.ribwatch.wire.update.UpdateWriter;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

abstract class AspaStory {
    private static final BmpWriter BY_SETTING = BmpWriter.peer("198.51.100.1", RpkiStack.CUSTOMER);
    private static final BmpWriter BY_CAPABILITY = BmpWriter.peer("198.51.100.2", RpkiStack.CUSTOMER);
    private static final BmpWriter NO_ROLE = BmpWriter.peer("198.51.100.3", 64603);
    private static final BmpWriter INTERNAL = BmpWriter.peer("198.51.100.4", Router.LOCAL_ASN);
    private static final byte[] ROLE_PROVIDER = {9, 1, 0};
    private static final List<String> VRPS = List.of("10.50.0.0/16 24 64610");

    private final RpkiStack rpki;
    private final Api api;

    AspaStory(RpkiStack rpki) {
        this.rpki = rpki;
        api = rpki.stack().api;
    }

    @Test
    void theSamePathIsALeakFromACustomerAndValidFromAProvider() throws Exception {
        rpki.publish(new Roas(VRPS, Map.of(64610, List.of(64611))));
        try (Router router = rpki.stack().router("aspa")) {
            router.up(BY_SETTING)
                    .up(NO_ROLE)
                    .up(INTERNAL)
                    .send(BY_CAPABILITY.up(
                            BmpWriter.open(Router.LOCAL_ASN, new byte[0]),
                            BmpWriter.open(RpkiStack.CUSTOMER, ROLE_PROVIDER),
                            new byte[0]))
                    .send(route(BY_SETTING, 1, 64601, 64610, 64610))
                    .send(route(BY_CAPABILITY, 2, 64601, 64610))
                    .send(route(NO_ROLE, 3, 64603, 64610))
                    .send(route(INTERNAL, 4, 64601, 64610))
                    .send(route(INTERNAL, 5))
                    .send(route(BY_SETTING, 6, 64611, 64610))
                    .send(route(BY_SETTING.in(View.IN_POST), 7, 64611, 64610))
                    .send(route(BY_SETTING.in(View.OUT_POST), 8, 64500, 64610))
                    .send(route(BY_SETTING, 9, 64601, 64611, 64610));
            Wait.until(() -> assertThat(verdicts("")).hasSize(9));

            assertThat(api.fields("/peers?router=aspa", "address", "role"))
                    .containsExactlyInAnyOrder(
                            "198.51.100.1 customer", "198.51.100.2 provider", "198.51.100.3 null", "198.51.100.4 null");
            List<String> first = verdicts("");
            assertThat(first)
                    .containsExactlyInAnyOrder(
                            "10.50.1.0/24 invalid not-provider 64610 64601",
                            "10.50.2.0/24 valid null null null",
                            "10.50.3.0/24 unknown no-role 64610 64603",
                            "10.50.4.0/24 invalid not-provider 64610 64601",
                            "10.50.5.0/24 null null null null",
                            "10.50.6.0/24 invalid wrong-neighbor null null",
                            "10.50.7.0/24 valid null null null",
                            "10.50.8.0/24 null null null null",
                            "10.50.9.0/24 unknown no-attestation 64611 64601");
            Instant before = Instant.now();

            rpki.publish(new Roas(VRPS, Map.of(64610, List.of(64601, 64611), 64611, List.of(64601))));

            assertThat(verdicts("")).contains("10.50.1.0/24 valid null null null", "10.50.9.0/24 valid null null null");
            assertThat(verdicts("&at=" + before)).isEqualTo(first);
            assertThat(api.fields("/rpki/aspas?limit=1", "customer", "providers"))
                    .containsExactly("64610 [64601,64611]", "64611 [64601]");
            assertThat(api.fields("/rpki/aspas?asn=64610&at=" + before, "providers"))
                    .containsExactly("[64611]");
        }
    }

    @Test
    void ourOwnAsInFrontOfAPathIsNeitherVerifiedNorANeighbor() throws Exception {
        long ours = Router.LOCAL_ASN;
        BmpWriter locRib = INTERNAL.in(View.LOC_RIB);
        BmpWriter withoutPeerUp = BmpWriter.peer("198.51.100.5", RpkiStack.CUSTOMER);
        BmpWriter withLocalAs = BmpWriter.peer("198.51.100.6", RpkiStack.CUSTOMER);
        rpki.publish(new Roas(VRPS, Map.of(64610, List.of(64601), 64601, List.of(64602), 64611, List.of(64602))));
        try (Router router = rpki.stack().router("own-as")) {
            router.up(BY_SETTING)
                    .up(INTERNAL)
                    .send(withLocalAs.up(64499))
                    .send(route(withLocalAs, 19, 64499, ours, 64601, 64610))
                    .send(route(locRib, 20, 64499, 64601, 64610))
                    .send(route(BY_SETTING, 11, ours, 64601, 64610))
                    .send(route(BY_SETTING.in(View.IN_POST), 12, ours, ours, 64601, 64610))
                    .send(route(BY_SETTING.in(View.OUT_POST), 13, ours, ours, 64601, 64610))
                    .send(route(INTERNAL, 14, ours, 64601, 64610))
                    .send(route(locRib, 15, ours, 64601, 64611))
                    .send(route(locRib, 16, ours))
                    .send(route(withoutPeerUp, 17, ours, 64601, 64610))
                    .send(route(BY_SETTING, 18, ours, 64601, ours, 64610));

            Wait.until(() -> assertThat(api.fields(
                            "/routes?router=own-as", "prefix", "as_path_text", "aspa", "aspa_hop/from", "aspa_hop/to"))
                    .containsExactlyInAnyOrder(
                            "10.50.11.0/24 64500 64601 64610 valid null null",
                            "10.50.12.0/24 64500 64500 64601 64610 valid null null",
                            "10.50.13.0/24 64500 64500 64601 64610 null null null",
                            "10.50.14.0/24 64500 64601 64610 valid null null",
                            "10.50.15.0/24 64500 64601 64611 invalid 64611 64601",
                            "10.50.16.0/24 64500 null null null",
                            "10.50.17.0/24 64500 64601 64610 valid null null",
                            "10.50.18.0/24 64500 64601 64500 64610 invalid 64610 64500",
                            "10.50.19.0/24 64499 64500 64601 64610 valid null null",
                            "10.50.20.0/24 64499 64601 64610 valid null null"));
            assertThat(adjacent(64601, "upstreams")).isEmpty();
            assertThat(adjacent(64601, "downstreams")).containsExactly("64500 1", "64610 1", "64611 1");
            assertThat(adjacent(ours, "upstreams")).containsExactly("64601 1");
            assertThat(adjacent(ours, "downstreams")).containsExactly("64610 1");
            assertThat(adjacent(64499, "downstreams")).isEmpty();
        }
    }

    private List<String> adjacent(long asn, String side) {
        return api.get("/asns/" + asn + "?router=own-as")
                .get(side)
                .valueStream()
                .map(adjacency -> Api.line(adjacency, "asn", "paths"))
                .toList();
    }

    private List<String> verdicts(String more) {
        return api.fields(
                "/routes?router=aspa" + more, "prefix", "aspa", "aspa_reason", "aspa_hop/from", "aspa_hop/to");
    }

    private static byte[] route(BmpWriter peer, int number, long... path) {
        return peer.monitor(UpdateWriter.path(path)
                .announce("192.0.2.1", "10.50." + number + ".0/24")
                .toBytes());
    }
}
