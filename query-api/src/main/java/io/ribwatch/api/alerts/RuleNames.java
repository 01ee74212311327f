package io.ribwatch.api.alerts;

import io.ribwatch.api.database.Database;
import io.ribwatch.ribpostgres.read.Arguments;
import io.smallrye.mutiny.Uni;
import java.util.List;

/** The API does not read the alert file, so it learns the names of custom rules from the database. */
final class RuleNames {
    private static final String NAMES = "SELECT unnest(custom_rules) FROM alerting_state UNION SELECT name FROM alert";

    private RuleNames() {}

    /** Those of the file in force, and of all alerts in the history. */
    static Uni<List<String>> read(Database database) {
        return database.read(snapshot -> snapshot.list(NAMES, new Arguments(), row -> row.getString(0)));
    }
}
