package io.ribwatch.system.routers;

import static io.ribwatch.system.routers.Scene.NEXT_HOP;
import static io.ribwatch.system.routers.Scene.PEER;
import static io.ribwatch.system.routers.Scene.hex;
import static io.ribwatch.system.routers.Scene.nlri;
import static io.ribwatch.system.routers.Scene.path;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.testing.Api;
import io.ribwatch.wire.attribute.AttributeType;
import io.ribwatch.wire.bgp.BgpMessage;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.update.UpdateWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class AttributesIT {
    private static UpdateWriter withPath(String segments, String prefix) {
        return new UpdateWriter()
                .attribute(AttributeType.ORIGIN, new byte[1])
                .attribute(AttributeType.AS_PATH, hex(segments))
                .announce(NEXT_HOP, prefix);
    }

    @Test
    void anOldSpeakersPathsAreReadWithOrWithoutTheFlagAndMergedWithAs4Path() throws Exception {
        String readableBothWays = "0202 fbf5 fbfe 0201 fbff";
        try (Scene scene = Scene.of("two-octet-paths")) {
            byte[] oldSpeaker = BgpMessage.write(BgpMessage.OPEN, hex("04 fbf5 005a c6336401 00"));
            scene.router.send(PEER.up(BmpWriter.open(64500, new byte[0]), oldSpeaker, new byte[0]));
            scene.send(PEER, withPath("0202 fbf5 fbfe", "10.1.0.0/16"))
                    .send(
                            PEER,
                            withPath("0202 fbf5 5ba0", "10.2.0.0/16")
                                    .attribute(AttributeType.AS4_PATH, hex("0201 fa56ea01")))
                    .send(PEER.withFlags(0x20), withPath(readableBothWays, "10.3.0.0/16"))
                    .send(PEER, withPath(readableBothWays, "10.4.0.0/16"))
                    .settle(PEER);

            assertThat(scene.routes("prefix", "as_path"))
                    .containsExactlyInAnyOrder(
                            "10.1.0.0/16 [64501,64510]",
                            "10.2.0.0/16 [64501,4200000001]",
                            "10.3.0.0/16 [64501,64510,64511]",
                            "10.4.0.0/16 [" + 0xfbf5fbfeL + "," + 0x0201fbffL + "]");
        }
    }

    @Test
    void aPathEndingInASetHasNoOriginAndAnEmptyOneHasTheLocalAs() throws Exception {
        try (Scene scene = Scene.of("path-ends")) {
            scene.router.up(PEER);
            scene.send(PEER, withPath("0201 0000fbf5 0102 0000fbfe 0000fbff", "10.1.0.0/16"))
                    .send(PEER, withPath("", "10.2.0.0/16"))
                    .settle(PEER);

            assertThat(scene.routes("prefix", "as_path", "origin_asn"))
                    .containsExactlyInAnyOrder("10.1.0.0/16 [64501,[64510,64511]] null", "10.2.0.0/16 [] 64500");
        }
    }

    @Test
    void nextHopsAreDecodedByLengthAndTheirRoutesKept() throws Exception {
        String rd = "0000000000000000";
        String global = "20010db8000000000000000000000001";
        String local = "fe800000000000000000000000000001";
        List<String> nextHops =
                List.of("", rd, rd + "c0000201", global, rd + global, global + local, rd + global + rd + local);
        try (Scene scene = Scene.of("next-hops")) {
            scene.router.up(PEER);
            for (String nextHop : nextHops) {
                byte[] bytes = hex(nextHop);
                scene.send(
                        PEER,
                        path().reach(
                                        Family.IPV4_UNICAST,
                                        bytes,
                                        UpdateWriter.prefixes("10." + bytes.length + ".0.0/16")));
            }
            scene.send(PEER, path().nlri(UpdateWriter.prefixes("10.99.0.0/16"))).settle(PEER);

            assertThat(scene.routes("prefix", "next_hop", "link_local_next_hop"))
                    .containsExactlyInAnyOrder(
                            "10.0.0.0/16 null null",
                            "10.8.0.0/16 null null",
                            "10.12.0.0/16 192.0.2.1 null",
                            "10.16.0.0/16 2001:db8::1 null",
                            "10.24.0.0/16 2001:db8::1 null",
                            "10.32.0.0/16 2001:db8::1 fe80::1",
                            "10.48.0.0/16 2001:db8::1 fe80::1",
                            "10.99.0.0/16 null null");
        }
    }

    @Test
    void theLargestUpdatePathAndValuesAreStoredWhole() throws Exception {
        long most = 0xffff_ffffL;
        // Random numbers, so that PostgreSQL cannot compress the path to fit an index entry.
        long[] asns = LongStream.concat(new Random(1).longs(999, 1, most), LongStream.of(most))
                .toArray();
        ByteWriter communities = new ByteWriter();
        new Random(2).longs(10_000, 1 << 16, 1L << 31).sorted().distinct().forEach(communities::u32);
        IntFunction<UpdateWriter> padded = padding -> UpdateWriter.path(asns)
                .attribute(AttributeType.MULTI_EXIT_DISC, hex("ffffffff"))
                .attribute(AttributeType.LOCAL_PREF, hex("ffffffff"))
                .attribute(AttributeType.COMMUNITIES, communities.toBytes())
                .attribute(AttributeType.LARGE_COMMUNITIES, hex("ff".repeat(12)))
                .attribute(0xc0, 250, new byte[padding])
                .announce(NEXT_HOP, "10.1.0.0/16");
        UpdateWriter largest = padded.apply(256 + 65_535 - padded.apply(256).toBytes().length);
        assertThat(largest.toBytes()).hasSize(65_535);
        BmpWriter peer = BmpWriter.peer("198.51.100.1", most);
        try (Scene scene = Scene.of("largest")) {
            scene.router.up(peer);
            scene.send(peer, largest).settle(peer);

            JsonNode route = scene.api.only("/routes?router=largest&origin=" + most);
            assertThat(Api.line(route, "peer_asn", "med", "local_pref", "large_communities/0"))
                    .isEqualTo("%1$d %1$d %1$d %1$d:%1$d:%1$d".formatted(most));
            assertThat(route.get("as_path").toString())
                    .isEqualTo(Arrays.toString(asns).replace(" ", ""));
            assertThat(route.get("communities")).hasSize(communities.size() / 4);
        }
    }

    @Test
    void aChangeInOnlyALargeCommunityOrAnUnknownAttributeIsAChange() throws Exception {
        try (Scene scene = Scene.of("small-differences")) {
            scene.router.up(PEER).endOfRib(PEER);
            for (String[] values : new String[][] {{"01", "aa"}, {"02", "aa"}, {"02", "bb"}}) {
                scene.send(
                        PEER,
                        nlri("100a01")
                                .attribute(AttributeType.LARGE_COMMUNITIES, hex("0000fbf5 00000000 000000" + values[0]))
                                .attribute(0xc0, 250, hex(values[1])));
            }
            scene.settle(PEER);

            assertThat(scene.history("change", "after/large_communities/0", "after/unknown_attributes/0/value"))
                    .containsExactly("update 64501:0:2 bb", "update 64501:0:2 aa", "announce 64501:0:1 aa");
        }
    }
}
