package io.ribwatch.api.network;

import io.ribwatch.api.database.Database;
import io.ribwatch.api.database.Writes;
import io.ribwatch.network.NetworkFile;
import io.ribwatch.network.NetworkText;
import io.ribwatch.ribpostgres.read.Arguments;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;

/** The network file that is in force, which the other services read from the database. */
@Singleton
record StoredFile(Database database, Writes writes) {
    private static final String REPLACE = """
            UPDATE network SET document = :document, version = version + 1, applied_at = now(), applied_by = :by
            WHERE document <> :document RETURNING version
            """;

    /** From the primary, so that whoever edits it starts from the latest. */
    Uni<String> json() {
        return database.readPrimary(snapshot -> snapshot.one("SELECT document FROM network", new Arguments()))
                .map(row -> row.getString(0));
    }

    /** Whether it differs from the one before. */
    Uni<Boolean> replace(NetworkFile file, String by) {
        Arguments arguments =
                new Arguments().with("document", NetworkText.json(file)).with("by", by);
        return writes.commit(REPLACE, arguments, row -> row.getLong(0)).map(versions -> !versions.isEmpty());
    }
}
