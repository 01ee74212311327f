-- How the packed RIB is read. The rules at the top of V8 hold, and so do its functions that are not made anew here.
--
-- Routes are joined to their destinations, and the planner cannot tell in which direction that is cheap. So each function
-- here goes one way: from some prefixes to their routes, or from a table to its prefixes. The views leave the choice to the
-- planner, and are for questions that are not known beforehand. Whatever is named rib_internal_* is for libs/rib-postgres alone.
--
-- A function that takes a snapshot hashes a re-dump's confirmations once for each snapshot. That needs a call in a subquery
-- below the one that yields the snapshot.

DO $$
BEGIN
    -- SchemaLocks.OWNER: another migrator may be in a step of the conversion.
    PERFORM pg_advisory_xact_lock(8244228857754051332);
    IF (SELECT stage FROM storage_conversion) <> 'DONE' THEN
        RAISE EXCEPTION 'the stored routes have not been converted yet; run ribwatch migrate';
    END IF;
END
$$;
DROP TABLE storage_conversion;

CREATE VIEW rib_storage (relation, holds, writer_rights) AS VALUES
    ('route_block'::regclass, 'routes', 'SELECT INSERT UPDATE DELETE'),
    ('route_detail', 'routes', 'SELECT INSERT UPDATE DELETE'),
    ('destination', 'destinations', 'SELECT INSERT DELETE'),
    ('destination_block', 'numbers', 'USAGE'),
    ('attribute_set', 'attributes', 'SELECT INSERT DELETE'),
    ('attribute_signature', 'attributes', 'SELECT INSERT UPDATE DELETE'),
    ('attribute_pack', 'numbers', 'USAGE'),
    ('prefix_origin', 'pairs', 'SELECT INSERT DELETE'),
    ('route_history', 'changes', 'SELECT INSERT DELETE'),
    ('route_return', 'returns', 'SELECT INSERT DELETE'),
    ('table_event', 'states', 'SELECT INSERT UPDATE DELETE'),
    ('pinned_attribute_set', 'pins', 'SELECT INSERT DELETE'),
    ('pinned_prefix', 'pins', 'SELECT INSERT DELETE'),
    ('outbox', 'events', 'SELECT INSERT UPDATE DELETE'),
    ('route_discrepancy', 'discrepancies', 'SELECT INSERT UPDATE DELETE');

-- 1. The tables, for functions that run with their caller's rights.

CREATE VIEW rib_internal_destination AS SELECT number, prefix, key FROM destination;
CREATE VIEW rib_internal_block AS SELECT table_id, block, slots, attributes, sinces, generations FROM route_block;
CREATE VIEW rib_internal_detail AS SELECT table_id, destination, detail FROM route_detail;
CREATE VIEW rib_internal_signature AS SELECT pack, signature FROM attribute_signature;
CREATE VIEW rib_internal_return AS SELECT table_id, time, since, shelf, firsts, counts, times FROM route_return;
CREATE VIEW rib_internal_change AS
SELECT time, table_id, destination, old_since, old_until, old_attributes, old_detail, new_attributes, new_detail, cause
FROM route_history;

-- Where a block's arrays have the version of its route to a destination; 0 if it has none.
CREATE FUNCTION rib_internal_place(slots bytea, destination integer) RETURNS integer LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN get_byte(slots, destination & 63) & 127;

CREATE FUNCTION rib_internal_has_detail(slots bytea, destination integer) RETURNS boolean LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN get_byte(slots, destination & 63) > 127;

-- That route, if there is one.
CREATE FUNCTION rib_internal_unpack(b rib_internal_block, wanted integer)
RETURNS TABLE (since timestamptz, attributes bigint, detail jsonb, generation integer) LANGUAGE sql STABLE PARALLEL SAFE
BEGIN ATOMIC
    SELECT from_micros((b.sinces)[rib_internal_place(b.slots, wanted)]), (b.attributes)[rib_internal_place(b.slots, wanted)],
        CASE WHEN rib_internal_has_detail(b.slots, wanted)
            THEN (SELECT x.detail FROM rib_internal_detail x WHERE x.table_id = b.table_id AND x.destination = wanted) END,
        (b.generations)[rib_internal_place(b.slots, wanted)]
    WHERE rib_internal_place(b.slots, wanted) > 0;
END;

-- Every stored route of a table, whether the table shows it or not.
CREATE FUNCTION rib_internal_stored(wanted integer)
RETURNS TABLE (destination integer, since timestamptz, attributes bigint, detail jsonb, generation integer)
LANGUAGE sql STABLE PARALLEL SAFE
BEGIN ATOMIC
    SELECT slot.number, v.*
    FROM rib_internal_block b, LATERAL (SELECT generate_series(b.block << 6, b.block << 6 | 63)) slot (number),
        rib_internal_unpack(b, slot.number) v
    WHERE b.table_id = wanted;
END;

-- The destinations that a table may have had a route to at any time from a moment on, where null is now. Some come twice.
CREATE FUNCTION rib_internal_destinations(wanted integer, moment timestamptz) RETURNS TABLE (destination integer)
LANGUAGE sql STABLE PARALLEL SAFE
BEGIN ATOMIC
    SELECT destination FROM rib_internal_stored(wanted)
    UNION ALL
    SELECT destination FROM rib_internal_change WHERE table_id = wanted AND time > moment;
END;

-- 2. Views.

-- Attribute sets. digest is a set's name in events. Lists are separated by spaces.
CREATE VIEW rib_attributes AS
SELECT id, digest, origin_asn & 4294967295 AS origin_asn, med & 4294967295 AS med, local_pref & 4294967295 AS local_pref,
    aggregator_asn & 4294967295 AS aggregator_asn, atomic_aggregate IS TRUE AS atomic_aggregate,
    nullif(coalesce(origin, 'igp'), '') AS origin, as_path, next_hop, link_local_next_hop,
    aggregator_address, originator_id, cluster_list, communities, large_communities, extended_communities, other
FROM attribute_set;

-- The sets of a group, as their signatures name them: those that share id >> 4.
CREATE FUNCTION rib_attribute_group(number bigint) RETURNS SETOF rib_attributes LANGUAGE sql STABLE PARALLEL SAFE
BEGIN ATOMIC
    SELECT * FROM rib_attributes WHERE id BETWEEN number << 4 AND number << 4 | 15;
END;

-- The routes of now.
CREATE VIEW rib_route AS
SELECT b.table_id, t.peer_id, t.view, t.family, d.prefix, d.key, v.since, v.attributes, v.detail,
    rib_is_stale(v.generation, t.generation, t.state) AS stale
FROM rib_internal_block b JOIN destination d ON d.number >> 6 = b.block JOIN rib_table t ON t.id = b.table_id,
    rib_internal_unpack(b, d.number) v
WHERE t.state <> 'down' AND rib_is_visible(v.generation, t.visible_from);

-- The history. The old version was in the table from old_since until time, or until old_until if a Peer Down hid it earlier.
-- The join is an outer one, so that it is left out if nothing needs it.
CREATE VIEW rib_change AS
SELECT time, table_id, prefix, key, old_since, old_until, old_attributes, old_detail, new_attributes, new_detail, cause
FROM route_history LEFT JOIN destination d ON d.number = destination;

-- A day before the statement was planned: it is declared immutable so that the planner makes a constant of it. With now() in its
-- place, TimescaleDB would choose chunks by a node that keeps a join from reaching the index of the branch beside it.
CREATE FUNCTION rib_internal_day_before_plan() RETURNS timestamptz LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE
AS $$ BEGIN RETURN pg_catalog.now() - interval '24 hours'; END $$;

-- The routes of now, and as withdrawn those that their table hides or whose last change was a withdrawal within a day.
-- That day is never compressed. time is when a route last changed, and first_time when it is first known.
-- The two branches have no WHERE of their own: only then can a join reach their indexes.
CREATE VIEW rib_recent_route AS
SELECT r.table_id, t.peer_id, t.view, t.family, d.prefix, d.key, v.attributes,
    CASE WHEN r.logged THEN r.old_detail WHEN rib_internal_has_detail(r.slots, d.number)
        THEN (SELECT detail FROM route_detail WHERE table_id = r.table_id AND destination = d.number) END AS detail,
    r.logged OR NOT rib_is_visible(v.generation, t.visible_from) AS withdrawn,
    CASE WHEN r.logged THEN coalesce(r.hidden_at, v.time)
         WHEN rib_is_visible(v.generation, t.visible_from) THEN v.time
         ELSE coalesce((SELECT from_micros(min((cut ->> 'hidden_at')::bigint)) FROM jsonb_array_elements(t.cuts) cut
                        WHERE (cut ->> 'below')::integer > v.generation), v.time)
    END AS time,
    coalesce((SELECT coalesce(h.old_since, h.time) FROM route_history h
              WHERE h.table_id = r.table_id AND h.destination = d.number ORDER BY h.time LIMIT 1),
        v.time) AS first_time
FROM (SELECT table_id, block, false AS logged, true AS recent, slots, attributes, sinces, generations, NULL::integer AS destination,
          NULL::timestamptz AS time, NULL::timestamptz AS hidden_at, NULL::bigint AS old_attributes, NULL::jsonb AS old_detail
      FROM route_block
      UNION ALL
      SELECT table_id, destination >> 6, true, new_attributes IS NULL AND time > rib_internal_day_before_plan(), NULL, NULL, NULL, NULL,
          destination, time, old_until, old_attributes, old_detail
      FROM route_history) r
JOIN destination d ON d.number >> 6 = r.block
JOIN rib_table t ON t.id = r.table_id
CROSS JOIN LATERAL (
    SELECT coalesce(r.old_attributes, r.attributes[rib_internal_place(r.slots, d.number)]) AS attributes,
        coalesce(r.time, from_micros(r.sinces[rib_internal_place(r.slots, d.number)])) AS time,
        coalesce(r.generations[rib_internal_place(r.slots, d.number)], 0) AS generation) v
WHERE r.recent AND CASE WHEN NOT r.logged THEN NOT rib_is_tombstone(v.generation) WHEN r.destination <> d.number THEN false
    ELSE r.time > now() - interval '24 hours'
        AND NOT EXISTS (SELECT FROM route_block n WHERE n.table_id = r.table_id AND n.block = r.block
                            AND NOT rib_is_tombstone(n.generations[rib_internal_place(n.slots, r.destination)]) OFFSET 0)
        AND NOT EXISTS (SELECT FROM route_history n
                        WHERE n.table_id = r.table_id AND n.destination = r.destination AND n.time > r.time OFFSET 0) END;

-- The present routes of the view from outside. unconfirmed_since is the end of the first gap that a route has not been announced after, or null.
CREATE VIEW rib_outside_route AS
SELECT t.peer_id, (SELECT prefix FROM destination WHERE number = v.destination) AS prefix, v.since, v.attributes,
    (SELECT min(e.time) FROM table_event e WHERE e.table_id = t.id AND e.time > v.since AND e.generation > v.generation)
        AS unconfirmed_since
FROM router r JOIN peer p ON p.router_id = r.id JOIN rib_table t ON t.peer_id = p.id
CROSS JOIN LATERAL (SELECT destination, since, attributes, generation FROM rib_internal_stored(t.id) OFFSET 0) v
WHERE r.outside AND t.state <> 'down' AND rib_is_visible(v.generation, t.visible_from);

-- The tables that show all that they store, and whose first dump is over. Between two moments at which a table is listed
-- here, the history has every change to its routes.
CREATE VIEW rib_whole_table AS SELECT id FROM rib_table WHERE NOT first_dump AND cuts = '[]';

-- 3. A table at a moment.

-- A table at a moment, where null is now; no row if it did not exist. snapshot is what the other functions take. From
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
                WHERE r.table_id = wanted AND r.shelf < 0 AND r.time <= moment ORDER BY r.time DESC LIMIT 1)
            END)::rib_snapshot
    FROM (SELECT * FROM rib_internal_event WHERE table_id = wanted AND time <= moment ORDER BY time DESC LIMIT 1) e
    WHERE moment IS NOT NULL
    OFFSET 0;
END;

-- The destinations whose routes came back or were confirmed unchanged within a period; with near, at least those of it. As
-- the subquery of an IN it refers to no route, so it is hashed once for a table, and only if a route needs it.
CREATE FUNCTION rib_internal_repeated(wanted integer, first timestamptz, last timestamptz, near integer[])
RETURNS TABLE (destination integer, micros bigint) LANGUAGE sql STABLE PARALLEL SAFE
BEGIN ATOMIC
    SELECT generate_series(run.start, run.start + run.length - 1), run.micros
    FROM (SELECT unnest(firsts) AS start, unnest(counts) AS length, unnest(times) AS micros FROM rib_internal_return
          WHERE table_id = wanted AND time >= first AND since <= last
              AND (near IS NULL OR shelf IN (SELECT unnest(near) >> 16)) OFFSET 0) run
    WHERE run.micros BETWEEN (SELECT to_micros(first)) AND (SELECT to_micros(last))
        AND (near IS NULL OR run.start >> 6 IN (SELECT unnest(near) >> 6));
END;

-- A table's route to one destination, at the moment of rib_table_at. A caller that asks only about some destinations passes
-- them as near, to save work. The history is read only if the stored version is not the one.
CREATE FUNCTION rib_internal_route(t rib_snapshot, moment timestamptz, wanted integer, near integer[])
RETURNS TABLE (since timestamptz, attributes bigint, detail jsonb, stale boolean) LANGUAGE sql STABLE PARALLEL SAFE ROWS 1
BEGIN ATOMIC
    SELECT v.since, v.attributes, v.detail,
        CASE WHEN moment IS NULL THEN rib_is_stale(v.generation, t.generation, t.state)
             ELSE t.state = 'stale' OR t.confirming_since IS NOT NULL AND v.since < t.confirming_since
                 AND wanted NOT IN (SELECT destination FROM rib_internal_repeated(t.table_id, t.confirming_since, moment, near))
        END
    FROM (SELECT * FROM (
              SELECT v.since, v.attributes, v.detail, v.generation FROM rib_internal_block b, rib_internal_unpack(b, wanted) v
              WHERE b.table_id = t.table_id AND b.block = wanted >> 6 AND rib_is_visible(v.generation, t.visible_from)
                  AND (moment IS NULL OR v.since <= moment)
              UNION ALL
              SELECT * FROM (
                  SELECT old_since, old_attributes, old_detail, NULL::integer FROM rib_internal_change
                  WHERE destination = wanted AND table_id = t.table_id AND time > (SELECT moment)
                      AND (old_since <= moment AND (old_until IS NULL OR old_until > moment)) IS TRUE
                  ORDER BY time LIMIT 1) replaced
              WHERE moment IS NOT NULL) v
          LIMIT 1) v
    WHERE t.state <> 'down' AND (t.returning_since IS NULL OR v.since >= t.returning_since
        OR wanted IN (SELECT destination FROM rib_internal_repeated(t.table_id, t.returning_since, moment, near)));
END;

-- From prefixes to routes: for a caller with a condition on prefix.
CREATE FUNCTION rib_routes(t rib_snapshot, moment timestamptz)
RETURNS TABLE (prefix inet, key bytea, since timestamptz, attributes bigint, detail jsonb, stale boolean)
LANGUAGE sql STABLE PARALLEL SAFE
BEGIN ATOMIC
    SELECT d.prefix, d.key, v.*
    FROM rib_internal_destination d, LATERAL (SELECT * FROM rib_internal_route(t, moment, d.number, NULL) OFFSET 0) v;
END;

-- From a table to its routes, in no order. Each has a part, by which a caller can read a large table in steps.
CREATE FUNCTION rib_all_routes(t rib_snapshot, moment timestamptz, first_part integer DEFAULT 0, last_part integer DEFAULT 33554431)
RETURNS TABLE (prefix inet, key bytea, since timestamptz, attributes bigint) LANGUAGE sql STABLE PARALLEL SAFE
BEGIN ATOMIC
    SELECT (SELECT prefix FROM rib_internal_destination WHERE number = v.destination),
        (SELECT key FROM rib_internal_destination WHERE number = v.destination), v.since, v.attributes
    FROM (SELECT slot.number AS destination, v.since, v.attributes
          FROM rib_internal_block b, LATERAL (SELECT generate_series(b.block << 6, b.block << 6 | 63)) slot (number),
              rib_internal_unpack(b, slot.number) v
          WHERE b.table_id = t.table_id AND b.block BETWEEN first_part AND last_part
              AND rib_is_visible(v.generation, t.visible_from) AND (moment IS NULL OR v.since <= moment)
          UNION ALL
          SELECT destination, old_since, old_attributes FROM rib_internal_change
          WHERE table_id = t.table_id AND time > moment AND (destination >> 6 BETWEEN first_part AND last_part) IS TRUE
              AND old_since <= moment AND (old_until IS NULL OR old_until > moment)) v
    WHERE t.state <> 'down' AND (t.returning_since IS NULL OR v.since >= t.returning_since
        OR v.destination IN (SELECT destination FROM rib_internal_repeated(t.table_id, t.returning_since, moment, NULL)));
END;

-- The last part of a step that begins at first_part and has about so many stored routes at most; null if it is the last step.
CREATE FUNCTION rib_step_end(wanted integer, first_part integer, routes integer) RETURNS TABLE (last_part integer)
LANGUAGE sql STABLE PARALLEL SAFE ROWS 1
BEGIN ATOMIC
    SELECT (SELECT block FROM rib_internal_block WHERE table_id = wanted AND block >= first_part ORDER BY block OFFSET routes / 64 LIMIT 1);
END;

-- The prefixes between which a family's routes lie. What stands for no prefix sorts with IPv4, whatever the family.
CREATE FUNCTION rib_internal_range(family text) RETURNS TABLE (lowest inet, highest inet) LANGUAGE sql IMMUTABLE PARALLEL SAFE ROWS 1
BEGIN ATOMIC
    SELECT CASE WHEN family ~ '^ipv6-(unicast|multicast|labeled|vpn)$' THEN inet '::/0' ELSE '0.0.0.0/0' END,
        CASE WHEN family LIKE 'ipv4-%' THEN inet '255.255.255.255' ELSE 'ffff:ffff:ffff:ffff:ffff:ffff:ffff:ffff' END;
END;

-- A table's first routes in order, from a prefix on. A small table is read whole; a large one is likely to have the next prefixes.
CREATE FUNCTION rib_routes_from(t rib_snapshot, moment timestamptz, first inet, most integer)
RETURNS TABLE (prefix inet, key bytea, since timestamptz, attributes bigint) LANGUAGE sql STABLE PARALLEL SAFE
BEGIN ATOMIC
    SELECT v.*
    FROM (SELECT routes < 20000 AS small, greatest(first, lowest) AS low, highest AS high
          FROM rib_table, rib_internal_range(family) WHERE id = t.table_id AND t.state <> 'down' OFFSET 0) own,
        LATERAL (
            (SELECT * FROM (SELECT * FROM rib_all_routes(t, moment) OFFSET 0) v
             WHERE own.small AND prefix >= own.low ORDER BY prefix, key LIMIT (SELECT most))
            UNION ALL
            (SELECT prefix, key, since, attributes FROM rib_routes(t, moment)
             WHERE NOT own.small AND prefix BETWEEN own.low AND own.high ORDER BY prefix, key LIMIT (SELECT most))
            OFFSET 0) v;
END;

-- One table's changes, for a caller with a condition on time.
CREATE FUNCTION rib_changes_of(wanted integer)
RETURNS TABLE ("time" timestamptz, prefix inet, old_attributes bigint, new_attributes bigint)
LANGUAGE sql STABLE PARALLEL SAFE
BEGIN ATOMIC
    SELECT time, (SELECT prefix FROM rib_internal_destination WHERE number = h.destination), old_attributes, new_attributes
    FROM rib_internal_change h WHERE table_id = wanted;
END;

-- About so many percent of the present routes of these tables. Pages are drawn, which a view cannot do. A page has over a
-- thousand routes of few tables, so more pages are drawn, and then routes from them.
CREATE FUNCTION rib_route_sample(tables integer[], percent float8) RETURNS TABLE (family text, prefix inet, attributes bigint)
LANGUAGE sql STABLE SECURITY DEFINER SET search_path = "${flyway:defaultSchema}", pg_temp
BEGIN ATOMIC
    SELECT t.family, (SELECT prefix FROM destination WHERE number = slot.number), b.attributes[rib_internal_place(b.slots, slot.number)]
    FROM (SELECT * FROM route_block TABLESAMPLE SYSTEM (least(100, 16 * percent))
          WHERE (table_id IN (SELECT unnest(tables))) IS TRUE OFFSET 0) b
    CROSS JOIN LATERAL (SELECT family, visible_from FROM rib_table WHERE id = b.table_id OFFSET 0) t
    CROSS JOIN LATERAL (
        SELECT number FROM (SELECT generate_series(b.block << 6, b.block << 6 | 63)) slot (number)
        WHERE random() * least(100, 16 * percent) < percent OFFSET 0) slot
    WHERE rib_is_visible(b.generations[rib_internal_place(b.slots, slot.number)], t.visible_from);
END;

-- 4. One prefix in the chosen tables. One index scan finds the tables that have it, however many are chosen.

CREATE FUNCTION rib_internal_stored_to(filter jsonb, wanted inet)
RETURNS TABLE (table_id integer, since timestamptz, attributes bigint, generation integer) LANGUAGE sql STABLE PARALLEL SAFE
BEGIN ATOMIC
    SELECT v.* FROM rib_internal_destination d, LATERAL (
        SELECT b.table_id, v.since, v.attributes, v.generation FROM rib_internal_block b, rib_internal_unpack(b, d.number) v
        WHERE b.block = d.number >> 6
            AND b.table_id BETWEEN (SELECT min(id) FROM chosen_tables(filter)) AND (SELECT max(id) FROM chosen_tables(filter))
            AND (b.table_id IN (SELECT id FROM chosen_tables(filter))) IS TRUE
        OFFSET 0) v
    WHERE d.prefix = wanted;
END;

-- The present routes.
CREATE FUNCTION rib_routes_to(filter jsonb, wanted inet) RETURNS TABLE (table_id integer, peer_id integer, attributes bigint, stale boolean)
LANGUAGE sql STABLE PARALLEL SAFE
BEGIN ATOMIC
    SELECT v.table_id, t.peer_id, v.attributes, rib_is_stale(v.generation, t.generation, t.state)
    FROM rib_internal_stored_to(filter, wanted) v,
        LATERAL (SELECT peer_id, state, generation, visible_from FROM rib_table WHERE id = v.table_id OFFSET 0) t
    WHERE t.state <> 'down' AND rib_is_visible(v.generation, t.visible_from);
END;

-- Versions of routes, with when each left its table; null for one that has not. What a Peer Down hid is no change yet.
CREATE FUNCTION rib_route_ends(filter jsonb, wanted inet) RETURNS TABLE (attributes bigint, ended timestamptz)
LANGUAGE sql STABLE PARALLEL SAFE
BEGIN ATOMIC
    SELECT v.* FROM rib_internal_destination d, LATERAL (
        SELECT old_attributes, coalesce(old_until, time) FROM rib_internal_change
        WHERE destination = d.number AND (table_id IN (SELECT id FROM chosen_tables(filter))) IS TRUE OFFSET 0) v
    WHERE d.prefix = wanted
    UNION ALL
    SELECT attributes, (
        SELECT min(e.time) FROM rib_internal_event e
        WHERE e.table_id = v.table_id AND e.time >= v.since AND NOT rib_is_visible(v.generation, e.visible_from))
    FROM rib_internal_stored_to(filter, wanted) v WHERE NOT rib_is_tombstone(generation);
END;

-- 5. Filters, as in V8 and V11.

-- IS TRUE makes each list a hash table and not a join. The planner takes a route server for a router with few peers, and would
-- compare each of them with every table.
CREATE OR REPLACE FUNCTION chosen_peers(filter jsonb) RETURNS TABLE (id integer) LANGUAGE sql STABLE PARALLEL SAFE
BEGIN ATOMIC
    SELECT p.id FROM peer p
    WHERE (p.router_id IN (SELECT id FROM chosen_routers(filter))) IS TRUE
        AND (NOT filter ? 'peer_address' OR p.address = (filter ->> 'peer_address')::inet)
        AND (NOT filter ? 'peer_id' OR p.id = (filter ->> 'peer_id')::integer)
        AND (NOT filter ? 'peer_asn' OR p.asn = (filter ->> 'peer_asn')::bigint)
        AND (NOT filter ? 'peer_ids' OR p.id IN (SELECT unnest((filter ->> 'peer_ids')::integer[])));
END;

CREATE OR REPLACE FUNCTION chosen_tables(filter jsonb) RETURNS TABLE (id integer, place bigint) LANGUAGE sql STABLE PARALLEL SAFE
BEGIN ATOMIC
    SELECT * FROM unnest(ARRAY(
        SELECT t.id FROM rib_table t
        WHERE (t.peer_id IN (SELECT id FROM chosen_peers(filter))) IS TRUE
            AND (NOT filter ? 'view' OR t.view = filter ->> 'view')
            AND (NOT filter ? 'family' OR t.family = filter ->> 'family')
            AND (NOT filter ? 'unicast_only' OR t.family IN ('ipv4-unicast', 'ipv6-unicast'))
            AND (NOT filter ? 'family_not_like' OR t.family NOT LIKE filter ->> 'family_not_like')
        ORDER BY t.id)) WITH ORDINALITY;
END;

CREATE FUNCTION attributes_pass(filter jsonb, a rib_attributes) RETURNS boolean LANGUAGE sql STABLE PARALLEL SAFE
RETURN (NOT filter ? 'origin' OR shown_origin(filter, a.origin_asn, a.as_path) = (filter ->> 'origin')::bigint)
    AND (NOT filter ? 'next_hop' OR a.next_hop = (filter ->> 'next_hop')::inet OR a.link_local_next_hop = (filter ->> 'next_hop')::inet)
    AND (NOT filter ? 'communities'
        OR string_to_array(concat_ws(' ', a.communities, a.large_communities, a.extended_communities), ' ')
            @> string_to_array(filter ->> 'communities', ' '))
    AND (NOT filter ? 'as_path'
        OR ((filter ->> 'path_start') || a.as_path || (filter ->> 'path_end')) COLLATE "C" ~ (filter ->> 'as_path'));

-- Whether a set passes attributes_pass. Unless it is null, groups has id >> 4 of every set that does, and spares the look-up
-- of the others. Use it as a scalar subquery, like the next.
CREATE FUNCTION set_passes(filter jsonb, groups bigint[], attributes bigint) RETURNS SETOF boolean
LANGUAGE sql STABLE PARALLEL SAFE ROWS 1
BEGIN ATOMIC
    SELECT attributes_pass(filter, a) FROM rib_attributes a
    WHERE a.id = attributes AND (groups IS NULL OR attributes >> 4 IN (SELECT unnest(groups)));
END;

-- Whether a version of a route passes attributes_pass and, by the RPKI of the moment, the field rpki.
CREATE FUNCTION version_passes(filter jsonb, prefix inet, attributes bigint, moment timestamptz) RETURNS SETOF boolean
LANGUAGE sql STABLE PARALLEL SAFE ROWS 1
BEGIN ATOMIC
    SELECT attributes_pass(filter, a)
        AND (NOT filter ? 'rpki'
            OR (SELECT state FROM origin_validity(prefix, shown_origin(filter, a.origin_asn, a.as_path), moment)) = filter ->> 'rpki')
    FROM rib_attributes a WHERE a.id = attributes;
END;

-- The pairs under the VRPs that have come or gone after a moment: all whose verdict may differ from that at the moment.
CREATE FUNCTION rpki_touched_pairs(moment timestamptz) RETURNS TABLE (prefix inet, origin_asn bigint) LANGUAGE sql STABLE PARALLEL SAFE
BEGIN ATOMIC
    SELECT pair.*
    FROM (SELECT prefix FROM vrp WHERE since > (SELECT greatest(moment, first_at) FROM rpki_state)
          UNION ALL
          SELECT prefix FROM vrp WHERE until > (SELECT moment) AND until <> 'infinity') changed,
        LATERAL (SELECT prefix, origin_asn FROM rib_pair
                 WHERE prefix BETWEEN changed.prefix AND set_masklen(broadcast(changed.prefix), -1) OFFSET 0) pair;
END;
