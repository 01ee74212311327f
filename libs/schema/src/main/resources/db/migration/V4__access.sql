-- Who may use the API. 'ribwatch token' writes this table, and query-api reads it.
CREATE TABLE api_token (
    id         integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    name       text NOT NULL,
    role       text NOT NULL CHECK (role IN ('viewer', 'operator')),
    -- SHA-256 in hex. A token has 256 random bits, so a slow hash would add nothing.
    hash       text NOT NULL UNIQUE,
    created_at timestamptz NOT NULL DEFAULT now(),
    expires_at timestamptz,
    revoked_at timestamptz
);
CREATE UNIQUE INDEX api_token_by_name ON api_token (name) WHERE revoked_at IS NULL;

-- The API reads under this role. It may select from every later table too, so one with secrets must revoke that.
-- A role belongs to the whole server: an administrator, or the migration of another database, may have made it.
DO $$
BEGIN
    BEGIN
        IF to_regrole('ribwatch_reader') IS NULL THEN
            CREATE ROLE ribwatch_reader NOLOGIN;
        END IF;
        GRANT ribwatch_reader TO CURRENT_USER;
    EXCEPTION
        WHEN duplicate_object OR unique_violation THEN NULL;
        WHEN insufficient_privilege THEN
            RAISE WARNING '% may not create or grant the role ribwatch_reader; see docs/access.md', current_user;
    END;
    IF to_regrole('ribwatch_reader') IS NOT NULL THEN
        EXECUTE format('GRANT USAGE ON SCHEMA %I TO ribwatch_reader', current_schema);
        EXECUTE format('ALTER DEFAULT PRIVILEGES IN SCHEMA %I GRANT SELECT ON TABLES TO ribwatch_reader', current_schema);
        EXECUTE (
            SELECT format('GRANT SELECT ON %s TO ribwatch_reader', string_agg(oid::regclass::text, ', '))
            FROM pg_class
            WHERE relnamespace = (SELECT oid FROM pg_namespace WHERE nspname = current_schema)
              AND relkind IN ('r', 'p', 'v', 'm') AND pg_has_role(relowner, 'USAGE') AND relname <> 'api_token');
    END IF;
END
$$;
