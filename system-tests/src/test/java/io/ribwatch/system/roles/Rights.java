package io.ribwatch.system.roles;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.testing.TestDatabase;
import java.sql.SQLException;

/** What each role may do with each table, view, sequence and owner's routine. A new one needs a line here. */
public final class Rights {
    /** In the letters of {@code psql}: r reads, a inserts, w updates, d deletes, U draws a number and X calls. */
    private static final String DECIDED = """
            object                      writer rpki alerting api  enrich backup reader openbmp
            alert                       -      -    rawd     r    -      r      r      -
            alert_acknowledgement       -      -    r        rawd -      r      r      -
            alert_delivery              -      -    rawd     r    -      r      r      -
            alert_delivery_position_seq -      -    -        -    -      r      -      -
            alert_group                 -      -    rad      r    -      r      r      -
            alert_test                  -      -    r        rad  -      r      r      -
            alerting_state              -      -    rw       r    -      r      r      -
            analyze_enrichment          -      -    -        -    X      -      -      -
            announced_prefix            -      -    rawd     r    -      r      r      -
            api_token                   -      -    -        r    -      r      -      -
            api_token_id_seq            -      -    -        -    -      r      -      -
            as_name                     -      -    r        r    rad    r      r      -
            aspa                        -      rawd r        r    -      r      r      -
            attribute_pack              U      -    -        -    -      r      -      -
            attribute_set               rad    -    -        -    -      r      -      -
            attribute_signature         rawd   -    -        -    -      r      -      -
            churn_day                   r      -    -        r    -      r      r      -
            churn_day_stored            rawd   -    -        r    -      r      r      -
            churn_handover              r      -    -        r    -      r      r      -
            churn_hour                  -      -    -        r    -      r      r      -
            churn_hour_stored           rawd   -    -        r    -      r      r      -
            churn_minute                rawd   -    r        r    -      r      r      -
            collector_clock             rawd   -    r        r    -      r      r      -
            database_edition            r      -    -        r    -      r      r      -
            destination                 rad    -    -        -    -      r      -      -
            destination_block           U      -    -        -    -      r      -      -
            drop_old_chunks             X      -    -        -    -      -      -      -
            enrichment                  -      -    r        r    rawd   r      r      -
            exchange_peer               -      -    -        r    rad    r      r      -
            failing_jobs                -      -    -        X    -      -      X      -
            flyway_schema_history       r      r    r        r    -      r      r      -
            garbage_state               rw     -    -        r    -      r      r      -
            geo_prefix                  -      -    r        r    rad    r      r      -
            held_alert                  -      -    -        X    -      -      -      -
            imported_file               raw    -    -        r    -      r      r      -
            irr_route                   -      -    r        r    rad    r      r      -
            neighbor_role               -      rad  r        r    -      r      r      -
            network                     -      -    r        rw   -      r      r      -
            network_peer                -      -    r        r    -      r      r      -
            network_version             -      -    r        r    -      r      r      -
            outbox                      rawd   -    -        -    -      r      -      -
            outbox_id_seq               -      -    -        -    -      r      -      -
            peer                        raw    -    r        r    -      r      r      -
            peer_event                  rad    -    r        r    -      r      r      -
            peer_id_seq                 -      -    -        -    -      r      -      -
            peer_statistics             rad    -    -        r    -      r      r      -
            pinned_attribute_set        rad    -    -        -    -      r      -      -
            pinned_prefix               rad    -    -        -    -      r      -      -
            prefix_origin               rad    -    -        -    -      r      -      -
            prefix_origin_id_seq        -      -    -        -    -      r      -      -
            repair_next_sequence        X      X    X        -    -      -      -      -
            retention                   raw    r    -        r    -      r      r      -
            rib_attributes              -      r    r        r    -      r      r      -
            rib_change                  -      -    -        r    -      r      r      -
            rib_internal_block          -      r    r        r    -      r      r      -
            rib_internal_change         -      r    r        r    -      r      r      -
            rib_internal_destination    -      r    r        r    -      r      r      -
            rib_internal_detail         -      r    r        r    -      r      r      -
            rib_internal_event          -      r    r        r    -      r      r      -
            rib_internal_return         -      r    r        r    -      r      r      -
            rib_internal_signature      -      -    r        r    -      r      r      -
            rib_outside_route           -      -    r        r    -      r      r      -
            rib_pair                    -      r    r        r    -      r      r      -
            rib_peer_activity           -      r    r        r    -      r      r      -
            rib_recent_route            -      -    -        r    -      r      r      -
            rib_route                   -      -    -        r    -      r      r      -
            rib_route_sample            -      -    -        X    -      -      X      -
            rib_storage                 -      -    -        r    -      r      r      -
            rib_table                   raw    r    r        r    -      r      r      -
            rib_table_id_seq            U      -    -        -    -      r      -      -
            rib_whole_table             -      r    -        r    -      r      r      -
            route_block                 rawd   -    -        -    -      r      -      -
            route_detail                rawd   -    -        -    -      r      -      -
            route_discrepancy           rawd   -    -        -    -      r      -      -
            route_history               rad    -    -        -    -      r      -      -
            route_return                rad    -    -        -    -      r      -      -
            router                      raw    -    r        r    -      r      r      -
            router_dumps_stopped        -      -    r        r    -      r      r      -
            router_event                rad    -    -        r    -      r      r      -
            router_id_seq               -      -    -        -    -      r      -      -
            router_link                 rawd   -    r        r    -      r      r      -
            router_standby              -      -    -        r    -      r      r      -
            rpki_acceptance             -      r    -        rawd -      r      r      -
            rpki_count                  -      rawd -        r    -      r      r      -
            rpki_horizon                -      r    r        r    -      r      r      -
            rpki_invalid                -      rawd r        r    -      r      r      -
            rpki_outbox                 -      rad  -        r    -      r      r      -
            rpki_outbox_id_seq          -      -    -        -    -      r      -      -
            rpki_state                  -      rw   r        r    -      r      r      -
            rpki_suspect                -      -    r        r    -      r      r      -
            rpki_verdict_change         -      rad  -        r    -      r      r      -
            set_refresh_policy          X      -    -        -    -      -      -      -
            set_retention_policy        X      -    -        -    -      -      -      -
            silence                     -      -    r        rawd -      r      r      -
            silence_id_seq              -      -    -        -    -      r      -      -
            spared_import               r      -    -        r    -      r      r      -
            suspend_retention_policies  X      -    -        -    -      -      -      -
            table_event                 rawd   -    -        -    -      r      -      -
            table_sample                -      -    rad      r    -      r      r      -
            vrp                         -      rawd r        r    -      r      r      -
            watched_prefix              -      -    rawd     r    -      r      r      -
            writer_partition            rawd   -    r        r    -      r      r      -
            """;

    /** Rights through PUBLIC or a membership count too. Only the Community edition has the continuous aggregates. */
    private static final String HELD = """
            SELECT o.name || (
                SELECT string_agg(' ' || coalesce((
                    SELECT string_agg(letter, '' ORDER BY strpos('rawdDxtUX', letter))
                    FROM (VALUES ('r', 'SELECT', 'rvS'), ('a', 'INSERT', 'rv'), ('w', 'UPDATE', 'rvS'), ('d', 'DELETE', 'rv'),
                        ('D', 'TRUNCATE', 'r'), ('x', 'REFERENCES', 'r'), ('t', 'TRIGGER', 'rv'), ('U', 'USAGE', 'S'),
                        ('X', 'EXECUTE', 'f')) p(letter, privilege, kinds)
                    WHERE CASE WHEN strpos(kinds, o.kind) = 0 THEN false
                        WHEN o.kind = 'f' THEN has_function_privilege('ribwatch_' || role, o.oid, privilege)
                        WHEN o.kind = 'S' THEN has_sequence_privilege('ribwatch_' || role, o.oid, privilege)
                        ELSE has_table_privilege('ribwatch_' || role, o.oid, privilege) END), '-'), '' ORDER BY place)
                FROM string_to_table('%s', ' ') WITH ORDINALITY r(role, place))
            FROM (SELECT oid, relname::text, relkind::text, relnamespace FROM pg_class WHERE relkind NOT IN ('i', 'c')
                  UNION ALL SELECT oid, proname::text, 'f', pronamespace FROM pg_proc WHERE prosecdef) o(oid, name, kind, namespace)
            WHERE namespace = current_schema::regnamespace AND o.name NOT IN ('churn_hour_aggregate', 'churn_day_aggregate')
            """;

    /** TimescaleDB keeps the history in tables of its own, compressed or not, each with its own rights. */
    private static final String READABLE_CHUNKS = """
            SELECT role || ' reads ' || c.oid::regclass
            FROM pg_class c JOIN pg_attribute a ON a.attrelid = c.oid, string_to_table('rpki alerting api reader openbmp', ' ') role
            WHERE relkind = 'r' AND attname = 'old_attributes' AND has_any_column_privilege('ribwatch_' || role, c.oid, 'SELECT')
            """;

    private Rights() {}

    public static void assertAsDecided(TestDatabase database) throws SQLException {
        var lines = DECIDED.lines().map(line -> line.replaceAll(" +", " ")).toList();
        String roles = lines.get(0).substring("object ".length());
        assertThat(database.column(HELD.formatted(roles)))
                .as("the rights of %s; decide them in db/roles/rights.sql", roles)
                .containsExactlyInAnyOrderElementsOf(lines.subList(1, lines.size()));
        assertThat(database.column(READABLE_CHUNKS)).isEmpty();
    }
}
