package io.ribwatch.api.history;

import io.ribwatch.api.database.Database;
import io.ribwatch.ribpostgres.read.TopicChanges;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;

/** Gives changes from the topic the JSON form that they have in the history. */
@Singleton
public record LiveChanges(Database database) {

    /** One result for each route change, in the same order. A replica could still lack their attributes. */
    public Uni<List<Change>> describe(List<io.ribwatch.events.v1.Change> changes) {
        return database.readPrimary(snapshot -> TopicChanges.describe(snapshot, changes)
                .chain(found -> Change.describe(snapshot, found)
                        .map(describe -> found.stream().map(describe).toList())));
    }
}
