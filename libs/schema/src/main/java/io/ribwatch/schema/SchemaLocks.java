package io.ribwatch.schema;

/** The keys of advisory locks. */
public final class SchemaLocks {
    /**
     * Writers share it from before they read or insert destinations, attribute sets and (prefix, origin) pairs until
     * they commit. Garbage collection takes it alone.
     */
    public static final long SHARED_ROWS = 0x7269627761746301L;

    /** Held by the one writer that runs maintenance. */
    public static final long MAINTENANCE = SHARED_ROWS + 1;

    /** Held by the one process that installs the schema {@code openbmp}. */
    public static final long OPENBMP_SCHEMA = SHARED_ROWS + 2;

    /** Held by the one process that turns TimescaleDB on, takes a step of the conversion, or gives the roles their rights. */
    public static final long OWNER = SHARED_ROWS + 3;

    private SchemaLocks() {}
}
