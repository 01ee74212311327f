package io.ribwatch.api.status;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The next offset of each partition of the BMP topic, at one moment. */
record TopicEnds(String topicId, Map<Integer, Long> ends) {
    /** How far the writer has applied one partition. */
    record Applied(int partition, String topicId, long nextOffset) {}

    /** These ends as they were at a time, given each partition's first offset since then, which is negative for none. */
    TopicEnds before(TopicEnds firstSince) {
        Map<Integer, Long> earlier = new HashMap<>(ends);
        firstSince.ends.forEach((partition, first) -> {
            if (first >= 0) {
                earlier.merge(partition, first, Math::min);
            }
        });
        return new TopicEnds(topicId, earlier);
    }

    /**
     * Counts the records before these ends that are not applied. The ends must be read before {@code applied}, and
     * {@code later} after it: a writer that is past even those has a position in a log that Kafka lost, which says nothing
     * of what Kafka holds now.
     */
    long lag(List<Applied> applied, TopicEnds later) {
        Map<Integer, Long> next = new HashMap<>();
        for (Applied position : applied) {
            if (position.topicId().equals(topicId)
                    && position.nextOffset() <= later.ends.getOrDefault(position.partition(), 0L)) {
                next.put(position.partition(), position.nextOffset());
            }
        }
        return ends.entrySet().stream()
                .mapToLong(end -> Math.max(0, end.getValue() - next.getOrDefault(end.getKey(), 0L)))
                .sum();
    }
}
