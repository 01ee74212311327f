-- Every right that a role has on the schema's tables, views, sequences and owner's routines. What is missing is granted and
-- what is not listed is revoked, so a run that finds all in order changes nothing. TimescaleDB passes rights on to chunks.
DO $$
DECLARE
    change text;
BEGIN
    FOR change IN
        WITH object AS (
            SELECT * FROM (
                SELECT tableoid AS catalog, oid, relname::text AS name, relnamespace AS namespace, relowner AS owner, relacl AS acl,
                    CASE relkind WHEN 'S' THEN 'SEQUENCE' ELSE 'TABLE' END AS kind, oid::regclass::text AS target
                FROM pg_class WHERE relkind IN ('r', 'p', 'v', 'm', 'S')
                UNION ALL
                SELECT tableoid, oid, proname::text, pronamespace, proowner, coalesce(proacl, acldefault('f', proowner)),
                    'ROUTINE', oid::regprocedure::text
                FROM pg_proc WHERE prosecdef) o
            WHERE namespace = (SELECT oid FROM pg_namespace WHERE nspname = current_schema) AND pg_has_role(owner, 'USAGE')
                AND NOT EXISTS (SELECT FROM pg_depend WHERE classid = o.catalog AND objid = o.oid AND deptype = 'e')
        ), listed (role, privileges, names) AS (VALUES
            ('ribwatch_writer', 'SELECT INSERT UPDATE DELETE', 'churn_minute churn_hour_stored churn_day_stored
                writer_partition router_link collector_clock'),
            ('ribwatch_writer', 'SELECT INSERT UPDATE', 'router imported_file peer rib_table retention'),
            ('ribwatch_writer', 'SELECT INSERT DELETE', 'peer_event router_event peer_statistics'),
            ('ribwatch_writer', 'SELECT UPDATE', 'garbage_state'),
            ('ribwatch_writer', 'SELECT', 'flyway_schema_history churn_handover spared_import database_edition churn_day'),
            ('ribwatch_writer', 'USAGE', 'rib_table_id_seq'),
            ('ribwatch_writer', 'EXECUTE', 'set_retention_policy set_refresh_policy suspend_retention_policies drop_old_chunks'),

            ('ribwatch_rpki', 'SELECT INSERT UPDATE DELETE', 'vrp aspa rpki_invalid rpki_count'),
            ('ribwatch_rpki', 'SELECT INSERT DELETE', 'neighbor_role rpki_verdict_change rpki_outbox'),
            ('ribwatch_rpki', 'SELECT UPDATE', 'rpki_state'),
            ('ribwatch_rpki', 'SELECT', 'flyway_schema_history rpki_acceptance retention rib_table rib_attributes rib_pair
                rib_peer_activity rib_whole_table rpki_horizon rib_internal_event rib_internal_return rib_internal_destination rib_internal_block
                rib_internal_detail rib_internal_change'),

            ('ribwatch_alerting', 'SELECT INSERT UPDATE DELETE', 'alert alert_delivery watched_prefix announced_prefix'),
            ('ribwatch_alerting', 'SELECT INSERT DELETE', 'alert_group table_sample'),
            ('ribwatch_alerting', 'SELECT UPDATE', 'alerting_state'),
            ('ribwatch_alerting', 'SELECT', 'rib_outside_route rib_peer_activity router_dumps_stopped router_link collector_clock'),
            ('ribwatch_alerting', 'SELECT', 'flyway_schema_history alert_acknowledgement silence alert_test router writer_partition
                peer rib_table rib_attributes rib_pair peer_event churn_minute vrp aspa neighbor_role rpki_state
                rpki_invalid rpki_horizon enrichment as_name irr_route geo_prefix network network_peer network_version'),
            -- For RouteSearch, which custom rules use.
            ('ribwatch_alerting', 'SELECT', 'rpki_suspect rib_internal_signature rib_internal_event rib_internal_return rib_internal_destination rib_internal_block
                rib_internal_detail rib_internal_change'),

            ('ribwatch_api', 'INSERT UPDATE DELETE', 'alert_acknowledgement silence rpki_acceptance'),
            ('ribwatch_api', 'INSERT DELETE', 'alert_test'),
            ('ribwatch_api', 'UPDATE', 'network'),
            ('ribwatch_api', 'EXECUTE', 'held_alert rib_route_sample'),
            ('ribwatch_reader', 'EXECUTE', 'rib_route_sample'),

            ('ribwatch_writer', 'EXECUTE', 'repair_next_sequence'),
            ('ribwatch_rpki', 'EXECUTE', 'repair_next_sequence'),
            ('ribwatch_alerting', 'EXECUTE', 'repair_next_sequence'),
            ('ribwatch_api', 'EXECUTE', 'failing_jobs'),
            ('ribwatch_reader', 'EXECUTE', 'failing_jobs'),

            ('ribwatch_enrich', 'SELECT INSERT UPDATE DELETE', 'enrichment'),
            ('ribwatch_enrich', 'SELECT INSERT DELETE', 'as_name irr_route exchange_peer geo_prefix'),
            ('ribwatch_enrich', 'EXECUTE', 'analyze_enrichment')
        ), readable AS (
            SELECT name FROM object WHERE kind = 'TABLE' AND oid NOT IN (SELECT relation FROM rib_storage) AND name NOT LIKE 'released\_%'
        ), decided (role, privilege, name) AS (
            SELECT role, privilege, name
            FROM listed, string_to_table(privileges, ' ') privilege, regexp_split_to_table(names, '\s+') name
            UNION ALL SELECT 'ribwatch_writer', string_to_table(writer_rights, ' '), name
                FROM rib_storage JOIN object ON kind <> 'ROUTINE' AND oid = relation
            UNION ALL SELECT 'ribwatch_api', 'SELECT', name FROM readable
            UNION ALL SELECT 'ribwatch_reader', 'SELECT', name FROM readable WHERE name <> 'api_token'
            UNION ALL SELECT 'ribwatch_backup', 'SELECT', name FROM object WHERE kind <> 'ROUTINE'
        ), wanted AS (
            SELECT kind, target, role, privilege FROM decided JOIN object USING (name) WHERE to_regrole(role)::oid <> owner
        ), held AS (
            SELECT kind, target, CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END, privilege_type
            FROM object, aclexplode(acl)
            WHERE grantee <> owner AND (grantee::regrole::text IN (SELECT role FROM decided)
                OR grantee = 0 AND name IN (SELECT name FROM decided WHERE privilege = 'EXECUTE'))
        )
        SELECT format(statement, string_agg(privilege, ', '), kind, target, role)
        FROM (SELECT 'GRANT %s ON %s %s TO %s' AS statement, * FROM (TABLE wanted EXCEPT TABLE held) missing
              UNION ALL
              SELECT 'REVOKE %s ON %s %s FROM %s', * FROM (TABLE held EXCEPT TABLE wanted) surplus) changes
        GROUP BY statement, kind, target, role
    LOOP
        EXECUTE change;
    END LOOP;
END
$$;
