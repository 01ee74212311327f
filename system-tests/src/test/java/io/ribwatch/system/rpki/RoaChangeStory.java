package io.ribwatch.system.rpki;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.events.Topics;
import io.ribwatch.events.v1.RpkiChange;
import io.ribwatch.events.v1.VerdictChange;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.bmp.BmpWriter;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.junit.jupiter.api.Test;

abstract class RoaChangeStory {
    private static final BmpWriter PEER = BmpWriter.peer("198.51.100.1", 64501);
    private static final String ROUTES = "/routes?router=roa";
    private static final String SUMMARY = "/rpki/summary?router=roa";
    private static final String OTHER = "10.9.0.0/16 16 64519";

    private final RpkiStack rpki;
    private final Api api;

    RoaChangeStory(RpkiStack rpki) {
        this.rpki = rpki;
        api = rpki.stack().api;
    }

    @Test
    void aShorterMaximumLengthMakesARouteInvalidEverywhere() throws Exception {
        rpki.publish(Roas.of("10.1.0.0/16 24 64510", OTHER));
        try (Router router = rpki.stack().router("roa")) {
            router.up(PEER)
                    .announce(PEER, 64510, "10.1.0.0/16", "10.1.2.0/24", "10.2.0.0/16")
                    .endOfRib(PEER);
            api.awaitTables("roa", "198.51.100.1 in-pre ipv4-unicast synced 3");
            assertThat(api.fields(ROUTES, "rpki", "aspa"))
                    .containsExactly("valid null", "valid null", "not-found null");
            awaitCounts("2 0 1");
            Instant before = Instant.now();

            rpki.publish(Roas.of("10.1.0.0/16 20 64510", OTHER));

            assertThat(api.fields(ROUTES, "rpki", "rpki_reason"))
                    .containsExactly("valid null", "invalid length", "not-found null");
            assertThat(api.fields(ROUTES + "&rpki=invalid", "prefix")).containsExactly("10.1.2.0/24");
            assertThat(api.fields(ROUTES + "&rpki=valid", "prefix")).containsExactly("10.1.0.0/16");
            assertThat(api.fields(
                            "/rpki/invalids?router=roa",
                            "prefix",
                            "origin_asn",
                            "reason",
                            "vrps/0/max_length",
                            "tables/0/peer"))
                    .containsExactly("10.1.2.0/24 64510 length 20 198.51.100.1");
            assertThat(api.fields(
                            "/rpki/changes?limit=1&prefix=10.1.2.3",
                            "change",
                            "max_length",
                            "verdict_count",
                            "verdicts/0/prefix",
                            "verdicts/0/after"))
                    .containsExactly("added 20 0 null null", "removed 24 1 10.1.2.0/24 invalid");
            assertThat(api.list("/rpki/changes?asn=64519")).isEmpty();
            awaitCounts("1 1 1");
            assertThePastStays(before);
            Wait.until(() -> assertThat(published()).contains("10.1.2.0/24 valid invalid length"));

            router.withdraw(PEER, "10.1.2.0/24");
            api.awaitTables("roa", "198.51.100.1 in-pre ipv4-unicast synced 2");

            assertThat(api.list("/rpki/invalids?router=roa")).isEmpty();
            assertThat(api.fields("/history?router=roa&rpki=invalid", "change", "before/rpki"))
                    .containsExactly("withdraw invalid");
            assertThat(api.list("/history?router=roa&rpki=valid")).isEmpty();
            assertThat(api.fields("/routes/diff?router=roa&rpki=valid&from=" + before, "change", "before/rpki"))
                    .containsExactly("withdraw valid");
            assertThat(api.list("/routes/diff?router=roa&rpki=invalid&from=" + before))
                    .isEmpty();

            router.down(PEER);
            awaitCounts("null null null");
        }
    }

    private void assertThePastStays(Instant before) {
        assertThat(api.fields(ROUTES + "&at=" + before, "rpki")).containsExactly("valid", "valid", "not-found");
        assertThat(api.list(ROUTES + "&rpki=invalid&at=" + before)).isEmpty();
        assertThat(Api.line(
                        api.get("/rpki/validity?prefix=10.1.2.0/24&asn=AS64510&at=" + before),
                        "state",
                        "vrps/0/max_length",
                        "vrps/0/matches"))
                .isEqualTo("valid 24 true");
        assertThat(api.fields("/rpki/vrps?asn=64510&at=" + before, "max_length"))
                .containsExactly("24");
        assertThat(Api.line(
                        api.get(SUMMARY + "&from=" + before),
                        "hours/0/invalid",
                        "items/0/invalid",
                        "items/0/tables/0/invalid"))
                .isEqualTo("1 1 1");
    }

    private void awaitCounts(String expected) {
        Wait.until(() -> assertThat(Api.line(api.get(SUMMARY), "totals/valid", "totals/invalid", "totals/not_found"))
                .isEqualTo(expected));
    }

    private List<String> published() throws IOException {
        List<String> verdicts = new ArrayList<>();
        try (KafkaConsumer<byte[], byte[]> consumer = new KafkaConsumer<>(
                rpki.stack().kafkaConfig(), new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
            TopicPartition partition = new TopicPartition(Topics.RPKI, 0);
            consumer.assign(List.of(partition));
            consumer.seekToBeginning(List.of(partition));
            for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofSeconds(10))) {
                for (VerdictChange change : RpkiChange.parseFrom(record.value()).getVerdictsList()) {
                    verdicts.add(String.join(
                            " ", change.getPrefix(), change.getBefore(), change.getAfter(), change.getReason()));
                }
            }
        }
        return verdicts;
    }
}
