-- The RPKI, and what follows from it. rpki-sync owns every table here but rpki_acceptance.
-- A route's verdict is not stored: readers work it out from vrp, so it can never lag behind either side.

-- A VRP holds from since until until. Those of the present set end at infinity.
CREATE TABLE vrp (
    since        timestamptz NOT NULL,
    until        timestamptz NOT NULL,
    asn          bigint NOT NULL,
    max_length   smallint NOT NULL,
    prefix       inet NOT NULL,
    trust_anchor text,
    PRIMARY KEY (prefix, asn, max_length, until)
);
CREATE INDEX vrp_present_by_asn ON vrp (asn) WHERE until = 'infinity';
CREATE INDEX vrp_by_since ON vrp (since);
CREATE INDEX vrp_by_until ON vrp (until) WHERE until <> 'infinity';

CREATE TABLE aspa (
    since     timestamptz NOT NULL,
    until     timestamptz NOT NULL,
    customer  bigint NOT NULL,
    providers bigint[] NOT NULL,
    PRIMARY KEY (customer, until)
);

-- The role of a neighbour AS whose session does not say. A null asn stands for all others.
CREATE TABLE neighbor_role (
    asn  bigint UNIQUE NULLS NOT DISTINCT,
    role text NOT NULL
);

-- One row.
CREATE TABLE rpki_state (
    -- There is no RPKI data, and so no verdict, before this time or while it is null.
    first_at       timestamptz,
    changed_at     timestamptz,
    vrps           bigint NOT NULL DEFAULT 0,
    aspas          bigint NOT NULL DEFAULT 0,
    -- Where the set came from, when it was produced or last confirmed, and when it expires.
    source         text,
    fresh_at       timestamptz,
    expires_at     timestamptz,
    -- The source's counts before SLURM, which the next set is compared with.
    counts         jsonb NOT NULL DEFAULT '{}',
    -- A set that was refused and that an operator may accept.
    refused_id     text,
    refused_reason text,
    -- Each configured source, in order, as {"source", "state", "problem"}.
    sources        jsonb NOT NULL DEFAULT '[]',
    problems       text[] NOT NULL DEFAULT '{}',
    -- rpki-sync sets it every few seconds.
    alive_at       timestamptz,
    -- rpki_invalid is complete for the pairs up to this ID.
    checked_up_to  bigint NOT NULL DEFAULT 0
);
INSERT INTO rpki_state DEFAULT VALUES;

-- The refused set that an operator has accepted. query-api owns it.
CREATE TABLE rpki_acceptance (
    refused_id  text PRIMARY KEY,
    accepted_at timestamptz NOT NULL DEFAULT now()
);

-- The pairs of prefix_origin that the present set makes invalid. No route may have such a pair any more.
CREATE TABLE rpki_invalid (
    since      timestamptz NOT NULL,
    origin_asn bigint,
    prefix     inet NOT NULL,
    reason     text NOT NULL,
    UNIQUE NULLS NOT DISTINCT (prefix, origin_asn)
);

-- A pair's verdict changed with the VRPs that have this time as their since or until.
CREATE TABLE rpki_verdict_change (
    time       timestamptz NOT NULL,
    origin_asn bigint,
    prefix     inet NOT NULL,
    before     text NOT NULL,
    after      text NOT NULL,
    reason     text
);
CREATE INDEX ON rpki_verdict_change (time, prefix);
CREATE INDEX ON rpki_verdict_change (prefix, time);

-- A unicast table's routes by verdict, as last counted within each hour.
CREATE TABLE rpki_count (
    hour       timestamptz NOT NULL,
    counted_at timestamptz NOT NULL,
    valid      bigint NOT NULL,
    invalid    bigint NOT NULL,
    not_found  bigint NOT NULL,
    table_id   integer NOT NULL,
    PRIMARY KEY (table_id, hour)
);

-- RpkiChange records, written with their change and deleted once Kafka has them.
CREATE TABLE rpki_outbox (
    id    bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    value bytea NOT NULL
);

-- One row: the time from which the set of each moment is known. VRPs that ended before the history's start may be gone.
CREATE VIEW rpki_horizon AS
SELECT CASE WHEN first_at IS NOT NULL THEN
    greatest(first_at, (SELECT greatest(retained_from, now() - keep) FROM retention WHERE kind = 'history')) END AS since
FROM rpki_state;

-- The VRPs that cover a prefix at a moment. 'infinity' is the present. IS TRUE keeps the indexes on time out of the plan.
CREATE FUNCTION covering_vrps(route inet, moment timestamptz) RETURNS SETOF vrp LANGUAGE sql STABLE PARALLEL SAFE
BEGIN ATOMIC
    SELECT * FROM vrp
    WHERE prefix = ANY (ARRAY(SELECT network(set_masklen(route, n))::inet FROM generate_series(0, masklen(route)) n))
        AND (since <= moment AND (until > moment OR until = 'infinity')) IS TRUE;
END;

-- How a covering VRP fits a route: 2 if it matches, 1 if only the length is wrong, else 0.
CREATE FUNCTION vrp_fit(route inet, origin bigint, asn bigint, max_length integer) RETURNS integer
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN asn = 0 OR origin IS NULL OR asn <> origin THEN 0 WHEN masklen(route) > max_length THEN 1 ELSE 2 END;

-- The verdict that follows from the best fit, which is null if no VRP covers the route.
CREATE FUNCTION fit_state(best integer) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN best IS NULL THEN 'not-found' WHEN best = 2 THEN 'valid' ELSE 'invalid' END;

CREATE FUNCTION fit_reason(best integer) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE best WHEN 0 THEN 'origin' WHEN 1 THEN 'length' END;

-- RFC 6811, as Validity.java has it. One row, whose state is null if the set of that moment is not known.
CREATE FUNCTION origin_validity(route inet, origin bigint, moment timestamptz) RETURNS TABLE (state text, reason text)
LANGUAGE sql STABLE PARALLEL SAFE ROWS 1
BEGIN ATOMIC
    SELECT CASE WHEN known THEN fit_state(best) END, CASE WHEN known THEN fit_reason(best) END
    FROM (SELECT (SELECT since FROM rpki_horizon) <= moment AS known, max(vrp_fit(route, origin, asn, max_length)) AS best
          FROM covering_vrps(route, moment)) verdict;
END;

-- Every prefix that has an invalid pair now, and perhaps some more: those of pairs that rpki-sync has yet to check.
CREATE VIEW rpki_suspect AS
SELECT prefix, origin_asn FROM rpki_invalid
UNION ALL
SELECT prefix, origin_asn FROM prefix_origin
WHERE id > (SELECT checked_up_to FROM rpki_state WHERE first_at IS NOT NULL);
