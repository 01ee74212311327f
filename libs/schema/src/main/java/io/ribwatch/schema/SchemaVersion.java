package io.ribwatch.schema;

/** The migration that this build's SQL is written against. */
public final class SchemaVersion {
    public static final int REQUIRED = 16;

    /** One row with the highest migration applied. It fails while there is no schema at all. */
    public static final String APPLIED_SQL =
            "SELECT coalesce(max(version::integer), 0) FROM flyway_schema_history WHERE success";

    private SchemaVersion() {}
}
