package io.ribwatch.system.openbmp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;

class OpenBmpRoleIT extends ViewsCase {
    @Test
    void theRoleReadsEveryView() throws Exception {
        List<String> views = rows("SELECT viewname FROM pg_views WHERE schemaname = current_schema");
        assertThat(views).contains("ip_rib", "ls_prefixes_log", "stats_peer_update_counts");
        for (String view : views) {
            assertThat(reader.rows("SELECT * FROM " + view + " LIMIT 1")).hasSizeLessThan(2);
        }
    }

    @Test
    void theRoleReachesNoTableAndWritesNothing() throws Exception {
        reader.execute("SET default_transaction_read_only = off");
        for (String sql : List.of(
                "SELECT * FROM public.api_token",
                "DELETE FROM public.route_block",
                "DELETE FROM rpki_validator",
                "UPDATE geo_ip SET country = 'NL'",
                "CREATE TABLE openbmp.mine ()",
                "CREATE TABLE public.mine ()",
                "SET ROLE ribwatch_reader")) {
            assertThatThrownBy(() -> reader.execute(sql)).as(sql).hasMessageContaining("permission denied");
        }
        assertThat(rows("""
                SELECT c.oid::regclass FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
                WHERE nspname IN ('public', 'openbmp') AND relkind IN ('r', 'v') AND has_table_privilege(c.oid,
                    'INSERT, UPDATE, DELETE, TRUNCATE' || CASE nspname WHEN 'public' THEN ', SELECT' ELSE '' END)
                """)).isEmpty();
    }
}
