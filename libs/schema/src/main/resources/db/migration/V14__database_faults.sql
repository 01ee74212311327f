-- Two more routines with the owner's rights, under the rules at the top of V7.

-- Moves one sequence that is behind its column past the IDs in use, and says so. Null if none is behind. Call it until
-- then, each time in a transaction of its own: holding one sequence while waiting for another could deadlock with a writer.
CREATE FUNCTION repair_next_sequence() RETURNS text
LANGUAGE plpgsql SECURITY DEFINER SET search_path = "${flyway:defaultSchema}", pg_temp SET lock_timeout = '10s' AS $$
DECLARE
    owned   record;
    used    bigint;
    drawn   bigint;
    locked  boolean;
BEGIN
    FOR owned IN
        SELECT s.seqrelid::regclass AS sequence, s.seqincrement AS step, t.oid::regclass AS relation, a.attname
        FROM pg_sequence s
        JOIN pg_depend d ON d.classid = 'pg_class'::regclass AND d.objid = s.seqrelid
            AND d.refclassid = 'pg_class'::regclass AND d.deptype IN ('a', 'i')
        JOIN pg_class t ON t.oid = d.refobjid
        JOIN pg_namespace n ON n.oid = t.relnamespace
        JOIN pg_attribute a ON a.attrelid = t.oid AND a.attnum = d.refobjsubid
        WHERE n.nspname = current_schema AND s.seqincrement > 0
            AND t.relowner = (SELECT relowner FROM pg_class WHERE oid = 'router'::regclass)
        ORDER BY s.seqrelid
    LOOP
        FOREACH locked IN ARRAY ARRAY[false, true] LOOP
            -- The column first: a sequence only grows, so a writer at work cannot make it look behind.
            EXECUTE format('SELECT max(%I) FROM %s', owned.attname, owned.relation) INTO used;
            IF owned.relation = 'prefix_origin'::regclass THEN
                -- The last pairs may have been removed since, and one below this mark would never be validated.
                used := greatest(used, (SELECT nullif(checked_up_to, 0) FROM rpki_state));
            END IF;
            EXECUTE format('SELECT last_value - (NOT is_called)::integer FROM %s', owned.sequence) INTO drawn;
            EXIT WHEN used IS NULL OR drawn >= used;
            IF locked THEN
                PERFORM setval(owned.sequence, used);
                RETURN format('The sequence %s was behind, at %s, and has been moved on to %s', owned.sequence, drawn, used);
            END IF;
            -- This changes nothing, but waits for all who have drawn a number and keeps others out, so none is set back.
            EXECUTE format('ALTER SEQUENCE %s INCREMENT BY %s', owned.sequence, owned.step);
        END LOOP;
        -- Somebody else has repaired it meanwhile, and its lock must be given up before the next is taken.
        IF locked THEN
            RETURN format('The sequence %s was behind, and another instance has moved it on', owned.sequence);
        END IF;
    END LOOP;
    RETURN NULL;
END $$;

-- TimescaleDB's jobs on this schema that do not do their work. Only a job's owner may see its errors.
CREATE FUNCTION failing_jobs() RETURNS TABLE (id integer, task text, relation text, state text, error text)
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = "${flyway:defaultSchema}", pg_temp AS $$
BEGIN
    IF (SELECT timescaledb FROM database_edition) = 'none' THEN
        RETURN;
    END IF;
    RETURN QUERY
    SELECT * FROM (
        SELECT j.job_id, j.proc_name::text, coalesce(a.view_name, j.hypertable_name)::text,
            CASE WHEN NOT j.scheduled THEN 'paused'
                -- The status is blank after a crash and during the next attempt.
                WHEN s.last_run_status = 'Failed' OR (s.last_run_status IS NULL AND e.start_time IS NOT NULL) THEN 'failed'
                WHEN s.last_run_status = 'Success' AND s.next_start < now() - interval '1 hour' AND isfinite(s.next_start) THEN 'overdue'
            END AS verdict,
            e.err_message
        FROM timescaledb_information.jobs j
        LEFT JOIN timescaledb_information.continuous_aggregates a
            ON (a.materialization_hypertable_schema, a.materialization_hypertable_name) = (j.hypertable_schema, j.hypertable_name)
        LEFT JOIN timescaledb_information.job_stats s ON s.job_id = j.job_id
        LEFT JOIN LATERAL (
            SELECT x.start_time, x.err_message FROM timescaledb_information.job_errors x
            WHERE x.job_id = j.job_id AND x.finish_time > coalesce(s.last_successful_finish, '-infinity')
            ORDER BY x.finish_time DESC LIMIT 1) e ON true
        WHERE coalesce(a.view_schema, j.hypertable_schema) = current_schema) job
    WHERE job.verdict IS NOT NULL ORDER BY 1;
END $$;
