package io.ribwatch.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartitionInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReplicationTest {
    @ParameterizedTest
    @CsvSource({"1, 1", "2, 1", "3, 2", "5, 2"})
    void oneBrokerMayAlwaysBeAwayAndOfThreeReplicasTwoMustHaveARecord(int replicas, int least) {
        assertThat(Replication.minInSync(Optional.empty(), replicas)).isEqualTo(least);
    }

    @Test
    void theSettingWinsIfTheReplicasCanMeetIt() {
        assertThat(Replication.minInSync(Optional.of(3), 3)).isEqualTo(3);
        assertThatThrownBy(() -> Replication.minInSync(Optional.of(4), 3))
                .hasMessageContaining("min-insync-replicas is 4")
                .hasMessageEndingWith("which is 3");
        assertThatThrownBy(() -> Replication.minInSync(Optional.of(0), 3)).hasMessageContaining("from 1");
    }

    @Test
    void onlyATopicThatAsksForTooFewIsToldOf() {
        assertThat(Replication.advice("t", 3, 1, Optional.empty()).orElseThrow())
                .endsWith("--topic t --add-config min.insync.replicas=2");
        assertThat(Replication.advice("t", 3, 3, Optional.empty())).isEmpty();
        assertThat(Replication.advice("t", 3, 1, Optional.of(1))).isEmpty();
        assertThat(Replication.advice("t", 1, 1, Optional.of(2))).isEmpty();
    }

    @Test
    void aPartitionThatTakesNoRecordsIsAnOutage() {
        assertThat(Replication.outage(topic(3, 2), 2)).isEmpty();
        assertThat(Replication.outage(topic(1, 1), 2)).isEmpty();
        assertThat(Replication.outage(topic(3, 1), 2))
                .contains("partition 0 of t has too few replicas in sync: 1, and needs 2");
        assertThat(Replication.outage(topic(3, 0), 1)).contains("partition 0 of t has no leader");
    }

    @Test
    void aMinimumThatCannotBeReadIsTakenForTheSettingOrTheUsualOne() {
        assertThat(Replication.mayBeOut(topic(3, 1), Optional.empty())).isTrue();
        assertThat(Replication.mayBeOut(topic(3, 2), Optional.empty())).isFalse();
        assertThat(Replication.mayBeOut(topic(3, 2), Optional.of(3))).isTrue();
        assertThat(Replication.mayBeOut(topic(1, 1), Optional.of(2))).isFalse();
    }

    @Test
    void aBadMinimumIsRefusedWhetherOrNotTheBrokersChooseTheFactor() {
        Replication.check(Optional.of(2), Optional.of((short) -1));
        assertThatThrownBy(() -> Replication.check(Optional.of(0), Optional.empty()))
                .hasMessageEndingWith("min-insync-replicas is 0, but must be at least 1");
        assertThatThrownBy(() -> Replication.check(Optional.of(2), Optional.of((short) 1)))
                .hasMessageEndingWith("which is 1");
    }

    private static TopicDescription topic(int replicas, int inSync) {
        List<Node> brokers = IntStream.range(0, replicas)
                .mapToObj(id -> new Node(id, "broker", 9092))
                .toList();
        Node leader = inSync == 0 ? null : brokers.get(0);
        return new TopicDescription(
                "t", false, List.of(new TopicPartitionInfo(0, leader, brokers, brokers.subList(0, inSync))));
    }
}
