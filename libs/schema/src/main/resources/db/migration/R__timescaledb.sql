-- Turns on what the database's edition of TimescaleDB allows, keeping the data. It runs again whenever the edition
-- changes; this one is: ${edition}. Policies depend on settings, so the writer's maintenance sets them.
DO $$
DECLARE
    edition  text := (SELECT timescaledb FROM database_edition);
    relation record;
    unit     text;
BEGIN
    IF edition = 'none' THEN
        RETURN;
    END IF;

    FOR relation IN SELECT * FROM (VALUES
        ('route_history', interval '6 hours', 'table_id', 'destination, time'),
        ('peer_statistics', interval '1 day', 'peer_id', 'time'),
        ('churn_minute', interval '1 day', NULL, NULL),
        ('churn_hour_stored', interval '30 days', NULL, NULL),
        ('churn_day_stored', interval '180 days', NULL, NULL),
        ('peer_event', interval '30 days', NULL, NULL),
        ('router_event', interval '30 days', NULL, NULL)) r(name, chunk, segment_by, order_by)
    LOOP
        PERFORM create_hypertable(relation.name::regclass, 'time', chunk_time_interval => relation.chunk,
            create_default_indexes => false, if_not_exists => true, migrate_data => true);
        IF edition = 'community' AND relation.segment_by IS NOT NULL AND NOT EXISTS (
            SELECT FROM timescaledb_information.hypertables
            WHERE hypertable_schema = current_schema AND hypertable_name = relation.name AND compression_enabled)
        THEN
            EXECUTE format('ALTER TABLE %I SET (timescaledb.compress, timescaledb.compress_segmentby = %L, '
                'timescaledb.compress_orderby = %L)', relation.name, relation.segment_by, relation.order_by);
            PERFORM add_compression_policy(relation.name::regclass, interval '2 days',
                schedule_interval => interval '1 hour', if_not_exists => true);
        END IF;
    END LOOP;

    IF edition = 'community' AND to_regclass('churn_hour_aggregate') IS NULL THEN
        -- Minutes are kept for days, so they cover all of today.
        UPDATE churn_handover SET at = date_trunc('day', now(), 'UTC');
        FOREACH unit IN ARRAY ARRAY['hour', 'day'] LOOP
            EXECUTE format($view$
                CREATE MATERIALIZED VIEW churn_%1$s_aggregate
                WITH (timescaledb.continuous, timescaledb.materialized_only = false) AS
                SELECT time_bucket(interval '1 %1$s', time) AS time, table_id, sum(announcements)::bigint AS announcements,
                    sum(withdrawals)::bigint AS withdrawals, last(routes, time) AS routes
                FROM churn_minute GROUP BY 1, 2 WITH NO DATA
                $view$, unit);
            EXECUTE format($view$
                CREATE OR REPLACE VIEW churn_%1$s AS
                SELECT * FROM churn_%1$s_stored WHERE time < (SELECT at FROM churn_handover)
                UNION ALL
                SELECT * FROM churn_%1$s_aggregate WHERE time >= (SELECT at FROM churn_handover)
                $view$, unit);
        END LOOP;
    END IF;
END
$$;
