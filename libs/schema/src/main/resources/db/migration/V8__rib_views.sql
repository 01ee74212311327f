-- How the RIB is read. Only libs/rib-postgres and the migrations know how it is stored; everyone else reads the views and
-- functions here. A view has its owner's rights. A function has its caller's, so it reads views, and it has neither
-- SECURITY DEFINER nor SET, so the planner inlines it. That takes arguments without subqueries.
--
-- OFFSET 0 keeps a subquery from being merged into its parent, and (SELECT value) hides a value from the planner. Together
-- they make a plan independent of statistics, which are always behind during a dump.

-- 1. The rule. A table's generation rises when its peer goes down or its router reconnects, and a stored route has the
-- generation in which the router last announced it. A route withdrawn within a first dump stays stored with generation 0.

CREATE FUNCTION rib_is_visible(generation integer, visible_from integer) RETURNS boolean
LANGUAGE sql IMMUTABLE PARALLEL SAFE RETURN generation >= visible_from;

CREATE FUNCTION rib_is_stale(generation integer, table_generation integer, table_state text) RETURNS boolean
LANGUAGE sql IMMUTABLE PARALLEL SAFE RETURN table_state = 'stale' OR generation < table_generation;

-- The history has that route's withdrawal, so the stored row says nothing to a reader.
CREATE FUNCTION rib_is_tombstone(generation integer) RETURNS boolean
LANGUAGE sql IMMUTABLE PARALLEL SAFE RETURN generation <= 0;

-- 2. Views.

-- The routes of now. For pages in order of prefix, and for the past, there is rib_routes.
CREATE VIEW rib_route AS
SELECT v.table_id, t.peer_id, t.view, t.family, v.prefix, v.key, v.since, v.attributes, v.detail,
    rib_is_stale(v.generation, t.generation, t.state) AS stale
FROM route v JOIN rib_table t ON t.id = v.table_id
WHERE t.state <> 'down' AND rib_is_visible(v.generation, t.visible_from);

-- The history. The old version was in the table from old_since until time, or until old_until if a Peer Down hid it earlier.
CREATE VIEW rib_change AS
SELECT time, table_id, prefix, key, old_since, old_until, old_attributes, old_detail, new_attributes, new_detail, cause
FROM route_history;

-- Attribute sets. Lists are separated by spaces.
CREATE VIEW rib_attributes AS
SELECT id, origin_asn, med, local_pref, aggregator_asn, atomic_aggregate, origin, as_path, next_hop, link_local_next_hop,
    aggregator_address, originator_id, cluster_list, communities, large_communities, extended_communities, other
FROM attribute_set;

-- Each unicast prefix with each origin that a route or a change gives it, and some that none does any more.
CREATE VIEW rib_pair AS SELECT id, prefix, origin_asn, first_seen FROM prefix_origin;

-- Versions of routes, with when each left its table; null for one that has not. What a Peer Down hid is no change yet.
CREATE VIEW rib_route_end AS
SELECT table_id, prefix, key, old_attributes AS attributes, coalesce(old_until, time) AS ended FROM route_history
UNION ALL
SELECT table_id, prefix, key, attributes, (
    SELECT min(e.time) FROM table_event e
    WHERE e.table_id = v.table_id AND e.time >= v.since AND NOT rib_is_visible(v.generation, e.visible_from))
FROM route v WHERE NOT rib_is_tombstone(generation);

-- The routes of now, and as withdrawn those that their table hides or whose last change was a withdrawal within a day.
-- That day is never compressed. time is when a route last changed, and first_time when it is first known.
-- The two branches have no WHERE of their own: only then can a join reach their indexes.
CREATE VIEW rib_recent_route AS
SELECT r.table_id, t.peer_id, t.view, t.family, r.prefix, r.key, r.attributes, r.detail,
    r.logged OR NOT rib_is_visible(r.generation, t.visible_from) AS withdrawn,
    CASE WHEN r.logged THEN coalesce(r.hidden_at, r.time)
         WHEN rib_is_visible(r.generation, t.visible_from) THEN r.time
         ELSE coalesce((SELECT from_micros(min((cut ->> 'hidden_at')::bigint)) FROM jsonb_array_elements(t.cuts) cut
                        WHERE (cut ->> 'below')::integer > r.generation), r.time)
    END AS time,
    coalesce((SELECT coalesce(h.old_since, h.time) FROM route_history h
              WHERE h.table_id = r.table_id AND h.prefix = r.prefix AND h.key = r.key ORDER BY h.time LIMIT 1),
        r.time) AS first_time
FROM (SELECT table_id, prefix, key, false AS logged, false AS withdrawal, since AS time,
          NULL::timestamptz AS hidden_at, generation, attributes, detail
      FROM route
      UNION ALL
      SELECT table_id, prefix, key, true, new_attributes IS NULL, time, old_until, 0, old_attributes, old_detail
      FROM route_history) r
JOIN rib_table t ON t.id = r.table_id
WHERE CASE WHEN r.logged THEN
    r.withdrawal AND r.time > now() - interval '24 hours'
    AND NOT EXISTS (SELECT FROM route n WHERE n.table_id = r.table_id AND n.prefix = r.prefix AND n.key = r.key
                        AND NOT rib_is_tombstone(n.generation) OFFSET 0)
    AND NOT EXISTS (SELECT FROM route_history n
                    WHERE n.table_id = r.table_id AND n.prefix = r.prefix AND n.key = r.key AND n.time > r.time OFFSET 0)
    ELSE NOT rib_is_tombstone(r.generation) END;

-- 3. A table at a moment. The views rib_internal_* and the fields of rib_snapshot are for these functions alone.

-- A reconnect is a row without routes. From it on, each route that the router confirms unchanged is logged as a return is.
CREATE INDEX route_return_reconnects ON route_return (table_id, time) WHERE cardinality(times) = 0;

CREATE VIEW rib_internal_return AS SELECT table_id, time, prefixes, keys, times FROM route_return;

CREATE VIEW rib_internal_event AS SELECT table_id, time, state, generation, visible_from, returning_since FROM table_event;

-- Every version that is stored. Its branches have no WHERE, so that conditions and order reach their indexes.
CREATE VIEW rib_internal_version AS
SELECT table_id, prefix, key, since, attributes, detail, generation, false AS replaced,
    timestamptz 'infinity' AS replaced_at, NULL::timestamptz AS hidden_at
FROM route
UNION ALL
SELECT table_id, prefix, key, old_since, old_attributes, old_detail, NULL, true, time, old_until FROM route_history;

CREATE TYPE rib_snapshot AS (
    table_id         integer,
    state            text,
    generation       integer,
    visible_from     integer,
    -- While it is set, a route older than this is in the table only once it has returned.
    returning_since  timestamptz,
    -- While it is set, a route older than this is stale until it has been confirmed.
    confirming_since timestamptz
);

-- A table at a moment, where null is now; no row if it did not exist. snapshot is what rib_routes takes. From
-- steady_since to the moment the table was synced, with no dump and no Peer Down, so that rib_change has all that happened.
CREATE FUNCTION rib_table_at(wanted integer, moment timestamptz)
RETURNS TABLE (state text, steady_since timestamptz, snapshot rib_snapshot) LANGUAGE sql STABLE PARALLEL SAFE ROWS 1
BEGIN ATOMIC
    SELECT t.state, NULL::timestamptz, ROW(t.id, t.state, t.generation, t.visible_from, NULL, NULL)::rib_snapshot
    FROM rib_table t WHERE moment IS NULL AND t.id = wanted
    UNION ALL
    SELECT e.state, CASE WHEN e.state = 'synced' AND e.returning_since IS NULL THEN e.time END,
        ROW(e.table_id, e.state, e.generation, e.visible_from, e.returning_since,
            CASE WHEN e.visible_from < e.generation THEN (
                SELECT r.time FROM rib_internal_return r
                WHERE r.table_id = wanted AND cardinality(r.times) = 0 AND r.time <= moment ORDER BY r.time DESC LIMIT 1)
            END)::rib_snapshot
    FROM (SELECT * FROM rib_internal_event WHERE table_id = wanted AND time <= moment ORDER BY time DESC LIMIT 1) e
    WHERE moment IS NOT NULL
    OFFSET 0;
END;

-- The routes that came back or were confirmed unchanged within a period. As the subquery of an IN it refers to no route,
-- so it is hashed once for a table, and only if a route needs it.
CREATE FUNCTION rib_internal_repeated(wanted integer, first timestamptz, last timestamptz, near inet)
RETURNS TABLE (prefix inet, key bytea) LANGUAGE sql STABLE PARALLEL SAFE
BEGIN ATOMIC
    SELECT back.prefix, back.key
    FROM rib_internal_return batch, unnest(batch.prefixes, batch.keys, batch.times) AS back (prefix, key, time)
    WHERE batch.table_id = wanted AND batch.time >= first AND batch.times[1] <= last
        AND (near IS NULL OR near && ANY (batch.prefixes))
        AND back.time BETWEEN first AND last AND (near IS NULL OR back.prefix && near);
END;

-- Whether a version that had not been replaced by a past moment was in its table then.
CREATE FUNCTION rib_internal_held(t rib_snapshot, moment timestamptz, since timestamptz, returned boolean) RETURNS boolean
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN t.state <> 'down' AND since <= moment AND (t.returning_since IS NULL OR since >= t.returning_since OR returned);

-- The routes of rib_table_at(table, moment). Those that are replaced by now and those that are not can each be read in order
-- of prefix and key. A caller that reads many prefixes adds replaced_at > moment, which lets the planner read the changes
-- since then if they are few. One that wants only prefixes which overlap some prefix passes that as near, to save work.
CREATE FUNCTION rib_routes(t rib_snapshot, moment timestamptz, near inet DEFAULT NULL)
RETURNS TABLE (prefix inet, key bytea, since timestamptz, attributes uuid, detail jsonb, stale boolean, replaced boolean,
    replaced_at timestamptz)
LANGUAGE sql STABLE PARALLEL SAFE
BEGIN ATOMIC
    SELECT v.prefix, v.key, v.since, v.attributes, v.detail,
        CASE WHEN moment IS NULL THEN rib_is_stale(v.generation, t.generation, t.state)
             ELSE t.state = 'stale' OR t.confirming_since IS NOT NULL AND v.since < t.confirming_since
                 AND (v.prefix, v.key) NOT IN (SELECT * FROM rib_internal_repeated(t.table_id, t.confirming_since, moment, near))
        END,
        v.replaced, v.replaced_at
    FROM rib_internal_version v
    WHERE v.table_id = t.table_id
        AND CASE WHEN v.replaced THEN moment IS NOT NULL AND v.replaced_at > (SELECT moment) AND v.attributes IS NOT NULL
                     AND (v.hidden_at IS NULL OR v.hidden_at > moment)
                 ELSE rib_is_visible(v.generation, t.visible_from) END
        AND CASE WHEN moment IS NULL THEN t.state <> 'down'
                 ELSE rib_internal_held(t, moment, v.since,
                     (v.prefix, v.key) IN (SELECT * FROM rib_internal_repeated(t.table_id, t.returning_since, moment, near))) END;
END;

-- The routes whose latest version was in a table at one of two past moments and not at the other. A dump or a Peer Down does
-- that without a change. The snapshot of a table that did not exist yet is null.
CREATE FUNCTION rib_routes_toggled(a rib_snapshot, a_moment timestamptz, b rib_snapshot, b_moment timestamptz, near inet)
RETURNS TABLE (prefix inet, key bytea) LANGUAGE sql STABLE PARALLEL SAFE
BEGIN ATOMIC
    SELECT v.prefix, v.key FROM rib_internal_version v
    WHERE v.table_id = b.table_id AND NOT v.replaced AND (a.state <> 'down' OR b.state <> 'down')
        AND (rib_is_visible(v.generation, a.visible_from) AND rib_internal_held(a, a_moment, v.since,
                (v.prefix, v.key) IN (SELECT * FROM rib_internal_repeated(a.table_id, a.returning_since, a_moment, near)))) IS TRUE
            <> ((rib_is_visible(v.generation, b.visible_from) AND rib_internal_held(b, b_moment, v.since,
                (v.prefix, v.key) IN (SELECT * FROM rib_internal_repeated(b.table_id, b.returning_since, b_moment, near)))) IS TRUE);
END;

-- About so many percent of the present routes of these tables. Pages are drawn, not rows, which a view cannot do.
-- The subquery on tables is hashed, so the sample is read once.
CREATE FUNCTION rib_route_sample(tables integer[], percent float8) RETURNS TABLE (family text, prefix inet, attributes uuid)
LANGUAGE sql STABLE SECURITY DEFINER SET search_path = "${flyway:defaultSchema}", pg_temp
BEGIN ATOMIC
    SELECT t.family, v.prefix, v.attributes
    FROM (SELECT table_id, generation, prefix, attributes FROM route TABLESAMPLE SYSTEM (percent)
          WHERE (table_id IN (SELECT unnest(tables))) IS TRUE OFFSET 0) v
    CROSS JOIN LATERAL (SELECT family, visible_from FROM rib_table WHERE id = v.table_id OFFSET 0) t
    WHERE rib_is_visible(v.generation, t.visible_from);
END;

-- 4. Filters. Each is a JSON object, in which a field that is absent lets everything pass. The planner folds it away.

-- router is a name, and router_id and router_address are other readings of the same text. A name that a live and an imported
-- router share means the live one. An archive's routes stay out of answers about the network: an imported router counts only
-- if it or its peer's ID is asked for, if no router has ever reported, or with with_imports.
CREATE FUNCTION chosen_routers(filter jsonb) RETURNS SETOF router LANGUAGE sql STABLE PARALLEL SAFE
BEGIN ATOMIC
    SELECT * FROM router r
    WHERE (NOT filter ?| '{router, router_id}' OR r.id = (filter ->> 'router_id')::integer
            OR r.address = (filter ->> 'router_address')::inet AND NOT r.imported
            OR r.name = filter ->> 'router' AND NOT (r.imported AND EXISTS (
                SELECT FROM router other WHERE other.name = filter ->> 'router' AND other.id <> r.id AND other.state <> 'retired'
                    AND (NOT other.imported OR r.state = 'retired'))))
        AND (NOT r.imported OR filter ?| '{router, router_id, peer_id, with_imports}'
            OR NOT EXISTS (SELECT FROM router live WHERE NOT live.imported))
        AND (NOT filter ? 'without_retired' OR r.state <> 'retired');
END;

-- The planner knows that the tables are in order of place, so a page can end without a look at the remaining ones.
CREATE FUNCTION chosen_tables(filter jsonb) RETURNS TABLE (id integer, place bigint) LANGUAGE sql STABLE PARALLEL SAFE
BEGIN ATOMIC
    SELECT * FROM unnest(ARRAY(
        SELECT t.id FROM rib_table t JOIN peer p ON p.id = t.peer_id JOIN chosen_routers(filter) r ON r.id = p.router_id
        WHERE (NOT filter ? 'peer_address' OR p.address = (filter ->> 'peer_address')::inet)
            AND (NOT filter ? 'peer_id' OR p.id = (filter ->> 'peer_id')::integer)
            AND (NOT filter ? 'view' OR t.view = filter ->> 'view')
            AND (NOT filter ? 'family' OR t.family = filter ->> 'family')
            AND (NOT filter ? 'unicast_only' OR t.family IN ('ipv4-unicast', 'ipv6-unicast'))
            AND (NOT filter ? 'family_not_like' OR t.family NOT LIKE filter ->> 'family_not_like')
            AND t.id >= coalesce((filter ->> 'first_table')::integer, 0)
        ORDER BY t.id)) WITH ORDINALITY;
END;

-- One row: whose table it is.
CREATE FUNCTION rib_table_name(wanted integer)
RETURNS TABLE (router text, router_id integer, peer text, peer_id integer, asn bigint, distinguisher text, view text, family text)
LANGUAGE sql STABLE PARALLEL SAFE ROWS 1
BEGIN ATOMIC
    SELECT r.name, p.router_id, host(p.address), t.peer_id, p.asn, p.distinguisher, t.view, t.family
    FROM rib_table t JOIN peer p ON p.id = t.peer_id JOIN router r ON r.id = p.router_id
    WHERE t.id = wanted OFFSET 0;
END;

-- communities are separated by spaces. as_path is a regular expression over the path between path_start and path_end.
CREATE FUNCTION attributes_pass(filter jsonb, a rib_attributes) RETURNS boolean LANGUAGE sql STABLE PARALLEL SAFE
RETURN (NOT filter ? 'origin' OR a.origin_asn = (filter ->> 'origin')::bigint)
    AND (NOT filter ? 'next_hop' OR a.next_hop = (filter ->> 'next_hop')::inet OR a.link_local_next_hop = (filter ->> 'next_hop')::inet)
    AND (NOT filter ? 'communities'
        OR string_to_array(concat_ws(' ', a.communities, a.large_communities, a.extended_communities), ' ')
            @> string_to_array(filter ->> 'communities', ' '))
    AND (NOT filter ? 'as_path'
        OR ((filter ->> 'path_start') || a.as_path || (filter ->> 'path_end')) COLLATE "C" ~ (filter ->> 'as_path'));

-- Whether a version of a route passes attributes_pass and, by the RPKI of the moment, the field rpki. Use it as a scalar
-- subquery, so that no join order can take the routes out of index order.
CREATE FUNCTION version_passes(filter jsonb, prefix inet, attributes uuid, moment timestamptz) RETURNS SETOF boolean
LANGUAGE sql STABLE PARALLEL SAFE ROWS 1
BEGIN ATOMIC
    SELECT attributes_pass(filter, a)
        AND (NOT filter ? 'rpki' OR (SELECT state FROM origin_validity(prefix, a.origin_asn, moment)) = filter ->> 'rpki')
    FROM rib_attributes a WHERE a.id = attributes;
END;

-- Whether a route passes the fields has_prefix and rds, which are in hex and separated by spaces. RouteKey.NO_PREFIX lies
-- within the range of 0.0.0.0/0.
CREATE FUNCTION key_passes(filter jsonb, prefix inet, key bytea) RETURNS boolean LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN (NOT filter ? 'has_prefix' OR prefix <> '255.255.255.255/0')
    AND (NOT filter ? 'rds' OR encode(route_rd(key), 'hex') = ANY (string_to_array(filter ->> 'rds', ' ')));

-- 5. Parts of searches.

-- What is left of some closed ranges of prefixes in a table, for a page that begins at the filter's fields first_table,
-- first_prefix and first_key.
CREATE FUNCTION page_spans(filter jsonb, table_id integer, lows inet[], highs inet[])
RETURNS TABLE (prefix inet, key bytea, high inet) LANGUAGE sql STABLE PARALLEL SAFE
BEGIN ATOMIC
    SELECT greatest(low, start.prefix), CASE WHEN low > start.prefix THEN '' ELSE start.key END, high
    FROM (SELECT CASE WHEN table_id = (filter ->> 'first_table')::integer THEN (filter ->> 'first_prefix')::inet ELSE '0.0.0.0/0' END,
              CASE WHEN table_id = (filter ->> 'first_table')::integer THEN decode(filter ->> 'first_key', 'hex') ELSE '' END
         ) start (prefix, key), unnest(lows, highs) AS asked (low, high)
    WHERE high >= start.prefix OFFSET 0;
END;

-- The index condition that a route is in such a span. One that is not wide has a single prefix.
CREATE FUNCTION in_span(wide boolean, prefix inet, key bytea, first_prefix inet, first_key bytea, high inet) RETURNS boolean
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN wide THEN (prefix, key) >= (first_prefix, first_key) AND prefix BETWEEN first_prefix AND high
    ELSE prefix = first_prefix AND key >= first_key END;

-- Of rib_routes, for each route distinguisher, those to the longest of the supernets of near.
CREATE FUNCTION rib_longest_routes(t rib_snapshot, moment timestamptz, near inet, supernets inet[], filter jsonb)
RETURNS TABLE (prefix inet, key bytea, since timestamptz, attributes uuid, detail jsonb, stale boolean, replaced boolean,
    replaced_at timestamptz)
LANGUAGE sql STABLE PARALLEL SAFE
BEGIN ATOMIC
    SELECT prefix, key, since, attributes, detail, stale, replaced, replaced_at
    FROM (SELECT v.*, max(masklen(v.prefix)) OVER (PARTITION BY route_rd(v.key)) AS longest
          FROM unnest(supernets) AS supernet (prefix)
          CROSS JOIN LATERAL (
              SELECT * FROM rib_routes(t, moment, near) v
              WHERE v.prefix = supernet.prefix AND key_passes(filter, v.prefix, v.key) OFFSET 0) v) v
    WHERE masklen(prefix) = longest OFFSET 0;
END;

-- The present routes to one prefix in the chosen tables.
CREATE FUNCTION rib_routes_to(filter jsonb, wanted inet) RETURNS TABLE (table_id integer, attributes uuid, stale boolean)
LANGUAGE sql STABLE PARALLEL SAFE
BEGIN ATOMIC
    SELECT chosen.id, v.attributes, v.stale
    FROM chosen_tables(filter) chosen, rib_table_at(chosen.id, NULL) t,
        LATERAL (SELECT attributes, stale FROM rib_routes(t.snapshot, NULL) WHERE prefix = wanted OFFSET 0) v;
END;

-- Up to most sets that have all of all_of and, unless it is null, one of any_of. The index is used whatever the
-- statistics and the caller's settings say.
DROP FUNCTION attribute_sets_with;
CREATE FUNCTION attribute_sets_with(all_of text[], any_of text[], most integer) RETURNS SETOF rib_attributes
LANGUAGE plpgsql STABLE SET enable_bitmapscan = on SET enable_seqscan = off SET plan_cache_mode = force_custom_plan
AS $$
BEGIN
    RETURN QUERY
    SELECT * FROM rib_attributes
    WHERE attribute_terms(as_path, communities, large_communities, extended_communities, next_hop, link_local_next_hop)
            COLLATE "C" @> all_of
        AND (any_of IS NULL
            OR attribute_terms(as_path, communities, large_communities, extended_communities, next_hop, link_local_next_hop)
                COLLATE "C" && any_of)
    LIMIT most;
END
$$;
