package io.ribwatch.schema.migration;

import io.ribwatch.schema.Jdbc;
import io.ribwatch.schema.SchemaLocks;
import io.ribwatch.schema.SchemaVersion;
import java.sql.SQLException;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Consumer;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.configuration.Configuration;
import org.flywaydb.core.api.configuration.FluentConfiguration;

/** Brings one database up to date: its tables, the roles' rights and the OpenBMP views. Every step can run again. */
public final class Migration {
    /** Where anybody may create tables, the writer's own role must still not become their owner. */
    private static final String OWNS = """
            SELECT coalesce(
                (SELECT pg_has_role(relowner, 'USAGE') FROM pg_class WHERE oid = to_regclass('flyway_schema_history')),
                has_schema_privilege(current_schema, 'CREATE')
                    AND (current_user <> 'ribwatch_writer' OR pg_has_role('pg_database_owner', 'USAGE')),
                false)::text
            """;

    private static final int FIRST_RELEASE = 7;

    private final Configuration flyway;
    private final Scripts scripts;
    private final OpenBmpSchema views;
    private final Conversion conversion;

    /** @param flyway knows how to find the migrations */
    public Migration(Configuration flyway, DataSource database, Consumer<String> warnings) {
        this.flyway = flyway;
        scripts = new Scripts(database, warnings);
        views = new OpenBmpSchema(scripts);
        conversion = new Conversion(scripts, warnings);
    }

    /** Whether the login owns the schema, or may create it. */
    public boolean isAllowed() throws SQLException {
        return Boolean.parseBoolean(scripts.value(OWNS));
    }

    /** The schema's version, which is 0 until the login has been given its rights. */
    public int appliedVersion() throws SQLException {
        String readable =
                "SELECT coalesce(has_table_privilege(to_regclass('flyway_schema_history'), 'SELECT'), false)::text";
        return Boolean.parseBoolean(scripts.value(readable))
                ? Integer.parseInt(scripts.value(SchemaVersion.APPLIED_SQL))
                : 0;
    }

    /**
     * Does all that the services need. It refuses a schema that is newer than this build's.
     *
     * @param freeDisk bytes on the server's disk, if that is known
     */
    public void run(OptionalLong freeDisk) throws SQLException {
        int applied = appliedVersion();
        if (applied >= FIRST_RELEASE && applied < Conversion.VERSION) {
            try (Jdbc sql = new Jdbc(scripts.database().getConnection())) {
                ConversionSpace.check(sql, freeDisk, scripts.warnings());
            }
        }
        // The edition is part of the repeatable migration's checksum, so a new edition runs it again.
        FluentConfiguration steps = Flyway.configure()
                .configuration(flyway)
                .dataSource(scripts.database())
                .placeholders(Map.of("edition", edition()))
                .ignoreMigrationPatterns(new String[0]);
        if (applied <= Conversion.VERSION) {
            Flyway.configure()
                    .configuration(steps)
                    .ignoreMigrationPatterns("*:pending")
                    .target(Integer.toString(Conversion.VERSION))
                    .load()
                    .migrate();
            conversion.run();
        }
        steps.load().migrate();
        scripts.run(SchemaLocks.OWNER, Scripts.read("roles/roles") + Scripts.read("roles/rights"));
        scripts.repairSequences();
        if (scripts.value("SELECT coalesce(to_regnamespace('openbmp')::text, '')")
                .isEmpty()) {
            dropOldTables();
        }
    }

    /** Returns whether the OpenBMP views are now current. If not, they are as they were, and a warning says why. */
    public boolean tryInstallViews() {
        boolean installed = views.tryInstall();
        if (installed) {
            dropOldTables();
        }
        return installed;
    }

    /** Only OpenBMP views of an earlier release still read them. */
    private void dropOldTables() {
        try {
            conversion.dropOldTables();
        } catch (SQLException e) {
            scripts.warnings()
                    .accept("the tables released_* are not needed any more, and stay until the next migration: "
                            + e.getMessage());
        }
    }

    /** Turns TimescaleDB on where the server has loaded it, and says which edition the database then has. */
    private String edition() throws SQLException {
        if (scripts.value("SELECT coalesce(current_setting('timescaledb.disable_load', true), '')")
                .equals("off")) {
            try {
                scripts.run(SchemaLocks.OWNER, "CREATE EXTENSION IF NOT EXISTS timescaledb");
            } catch (SQLException e) {
                scripts.warnings().accept("the server has TimescaleDB, but it cannot be turned on: " + e.getMessage());
            }
        }
        return scripts.value("""
                SELECT coalesce(max(current_setting('timescaledb.license', true)), 'none')
                FROM pg_extension WHERE extname = 'timescaledb'
                """);
    }
}
