package io.ribwatch.system.roles;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ribwatch.schema.Login;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.TestDatabase;
import io.ribwatch.testing.Wait;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The roles, as a running stack has them. */
class RolesIT {
    @Test
    void eachServiceLogsInAsItsOwnRole() throws Exception {
        TestStack stack = TestStack.shared();
        Wait.until(() -> {
            stack.api.get("/routers");
            assertThat(stack.database().column("""
                    SELECT DISTINCT application_name || ' ' || usename FROM pg_stat_activity
                    WHERE datname = current_database() AND application_name LIKE 'ribwatch-%'
                    """))
                    .containsExactlyInAnyOrder(
                            "ribwatch-rib-writer ribwatch_writer",
                            "ribwatch-rpki-sync ribwatch_rpki",
                            "ribwatch-alerting ribwatch_alerting",
                            "ribwatch-query-api ribwatch_api");
        });
        assertThat(stack.api.metric("ribwatch_api_read_role")).isEqualTo(1);
    }

    @Test
    void theApisRoleCannotChangeARouteOrMakeAToken() throws Exception {
        TestDatabase api = TestStack.shared().database(Login.API);
        assertThat(api.column("SELECT current_user FROM (SELECT count(*) FROM rib_route) readable"))
                .containsExactly("ribwatch_api");
        for (String sql : List.of(
                "INSERT INTO route_block SELECT * FROM route_block WHERE false",
                "UPDATE route_block SET generations = '{}' WHERE false",
                "DELETE FROM route_block WHERE false",
                "TRUNCATE route_block",
                "DELETE FROM rib_internal_block WHERE false",
                "UPDATE destination SET key = '' WHERE false",
                "UPDATE rib_internal_destination SET key = '' WHERE false",
                "DELETE FROM route_detail WHERE false",
                "UPDATE attribute_set SET as_path = '' WHERE false",
                "UPDATE rib_table SET visible_from = 0 WHERE false",
                "DELETE FROM route_history WHERE false",
                "DELETE FROM rib_internal_change WHERE false",
                "UPDATE rib_attributes SET as_path = '' WHERE false",
                "SELECT drop_old_chunks('route_history', interval '100 years', false)",
                "INSERT INTO api_token (name, role, hash) SELECT name, role, hash FROM api_token WHERE false",
                "CREATE TABLE mine ()",
                "SET ROLE ribwatch_writer")) {
            assertThatThrownBy(() -> api.execute(sql)).as(sql).hasMessageContaining("permission denied");
        }
    }

    @Test
    void noReaderCanSelectFromATableThatHoldsTheRib() throws Exception {
        TestDatabase database = TestStack.shared().database();
        List<String> tables = database.column("SELECT relation FROM rib_storage");
        assertThat(tables)
                .contains("route_block", "route_detail", "destination", "route_history", "route_return")
                .contains("table_event", "attribute_set", "attribute_signature", "prefix_origin");
        for (String role : List.of("reader", "api", "rpki", "alerting", "openbmp")) {
            for (String table : tables) {
                assertThatThrownBy(
                                () -> database.execute("SET ROLE ribwatch_" + role + "; TABLE " + table + " LIMIT 0"))
                        .as(role)
                        .hasMessageFindingMatch("permission denied for (table|sequence) " + table);
            }
        }
    }

    @Test
    void everyRoleHasTheRightsThatWereDecidedAndNoOther() throws Exception {
        TestDatabase database = TestStack.shared().database();
        Rights.assertAsDecided(database);
        assertThat(database.column("""
                SELECT rolname FROM pg_roles WHERE starts_with(rolname, 'ribwatch_')
                    AND (rolsuper OR rolcreaterole OR rolcreatedb OR rolreplication OR rolbypassrls)
                """)).isEmpty();
    }

    @Test
    void anOwnersRoutineTakesOnlyItsOwnTables() throws Exception {
        TestStack stack = TestStack.shared();
        assertThatThrownBy(
                        () -> stack.database(Login.WRITER).execute("SELECT drop_old_chunks('alert', '1 day', false)"))
                .hasMessageContaining("alert has no retention");
        assertThatThrownBy(() -> stack.database(Login.ENRICH).execute("SELECT analyze_enrichment('route_block')"))
                .hasMessageContaining("route_block holds no enrichment");
        assertThat(stack.database().column("""
                SELECT proconfig FROM pg_proc WHERE prosecdef AND pronamespace = current_schema::regnamespace
                """))
                .isNotEmpty()
                .allMatch(settings -> settings.matches(".*search_path=[^\"]*, pg_temp\".*"));
    }
}
