package io.ribwatch.alerting.engine;

import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.util.Optional;
import java.util.UUID;

/**
 * What the next process must know of an outage of the database. Times are microseconds.
 *
 * @param endsAt 0 while it lasts
 * @param delivered no notification of it is on its way
 */
record OutageNote(UUID id, String summary, long startsAt, long firedAt, long endsAt, boolean delivered) {
    /** Keeps the note within the 4,096 characters that Kafka takes by default, however it is escaped. */
    private static final int MAX_SUMMARY = 500;

    /** A place for one note that outlives the process, and is not the database. */
    interface Shelf {
        Optional<OutageNote> read() throws IOException;

        void write(Optional<OutageNote> note) throws IOException;
    }

    OutageNote {
        summary = summary.substring(0, Math.min(summary.length(), MAX_SUMMARY));
    }

    String toText() {
        return new JsonObject()
                .put("id", id.toString())
                .put("summary", summary)
                .put("starts_at", startsAt)
                .put("fired_at", firedAt)
                .put("ends_at", endsAt)
                .put("delivered", delivered)
                .encode();
    }

    /** Empty for whatever is no note. */
    static Optional<OutageNote> parse(String text) {
        try {
            JsonObject json = new JsonObject(text);
            return Optional.of(new OutageNote(
                    UUID.fromString(json.getString("id")),
                    json.getString("summary"),
                    json.getLong("starts_at"),
                    json.getLong("fired_at"),
                    json.getLong("ends_at"),
                    json.getBoolean("delivered")));
        } catch (RuntimeException noNote) {
            return Optional.empty();
        }
    }
}
