-- The network file, and what alerting has learned with it.

-- One row, which query-api owns. Readers tell a change by its version.
CREATE TABLE network (
    -- JSON that NetworkFile.java reads.
    document   text NOT NULL,
    version    bigint NOT NULL,
    applied_at timestamptz,
    applied_by text
);
INSERT INTO network VALUES ('{}', 0);

-- It stands for a route collector on the Internet, and is no router of ours.
ALTER TABLE router ADD COLUMN outside boolean NOT NULL DEFAULT false;

-- As in V8, and the router that stands for the view from outside counts only if it or its peer's ID is asked for.
CREATE OR REPLACE FUNCTION chosen_routers(filter jsonb) RETURNS SETOF router LANGUAGE sql STABLE PARALLEL SAFE
BEGIN ATOMIC
    SELECT * FROM router r
    WHERE (NOT filter ?| '{router, router_id}' OR r.id = (filter ->> 'router_id')::integer
            OR r.address = (filter ->> 'router_address')::inet AND NOT r.imported AND NOT r.outside
            OR r.name = filter ->> 'router' AND NOT ((r.imported OR r.outside) AND EXISTS (
                SELECT FROM router other WHERE other.name = filter ->> 'router' AND other.id <> r.id AND other.state <> 'retired'
                    AND (NOT other.imported OR r.state = 'retired'))))
        AND (NOT r.imported OR filter ?| '{router, router_id, peer_id, with_imports}'
            OR NOT EXISTS (SELECT FROM router live WHERE NOT live.imported AND NOT live.outside))
        AND (NOT r.outside OR filter ?| '{router, router_id, peer_id}')
        AND (NOT filter ? 'without_retired' OR r.state <> 'retired');
END;

-- What StoredPeer.java reads.
CREATE VIEW network_peer AS
SELECT p.id, p.router_id, r.name AS router, host(r.address) AS router_address,
       CASE WHEN r.outside THEN 'OUTSIDE' WHEN r.imported THEN 'IMPORT' ELSE 'BMP' END AS feed,
       p.type, p.distinguisher, host(p.address) AS address, p.asn,
       CASE WHEN r.state = 'retired' THEN 'retired' ELSE coalesce(p.state, 'unknown') END AS state, p.session,
       -- A distinguisher of type 2 with a small AS prints like one of type 0.
       p.speaker <> '' OR p.distinguisher_bytes LIKE '00020000%' AS may_have_twin
FROM peer p JOIN router r ON r.id = p.router_id;

-- One row. It differs whenever the file, the roles in the settings or a row of network_peer does.
CREATE VIEW network_version AS
SELECT concat_ws(' ', (SELECT version FROM network),
    (SELECT sum(hashtextextended(n::text, 0)) FROM neighbor_role n),
    (SELECT sum(hashtextextended(concat_ws(' ', id, name, address, imported, outside, state = 'retired'), 0)) FROM router),
    (SELECT sum(hashtextextended(concat_ws(' ', id, asn, state, distinguisher_bytes, speaker), jsonb_hash_extended(session, 0)))
     FROM peer)) AS version;

-- A row is what alerting remembers of a prefix under a watch: a prefix of the file, an AS such as AS64500, own or customers.
ALTER TABLE watched_prefix
    -- The ASes that may originate it. Empty in a row of the first release, whose watch says.
    ADD COLUMN origins bigint[] NOT NULL DEFAULT '{}',
    -- Why it is protected, in the words of Watched.java.
    ADD COLUMN basis text NOT NULL DEFAULT 'seen',
    -- The customers that it is accepted from.
    ADD COLUMN customers bigint[] NOT NULL DEFAULT '{}',
    -- When it was learned. A more-specific that was there before is no news.
    ADD COLUMN since timestamptz NOT NULL DEFAULT now(),
    -- Whose sightings have been enough once, so that it can be lost: none, any or external.
    ADD COLUMN established text NOT NULL DEFAULT 'any',
    -- The rest is for /watches, which lists the rows that have a source: file, asn, own or customer.
    ADD COLUMN source text,
    ADD COLUMN reason text NOT NULL DEFAULT '',
    -- External sessions that have it from a right origin, and those that it is announced on, customers aside.
    ADD COLUMN seen_by integer NOT NULL DEFAULT 0,
    ADD COLUMN announced_to integer NOT NULL DEFAULT 0;
CREATE INDEX ON watched_prefix (prefix, watch);

-- A prefix of ours, with the providers' sessions that it is announced on or last was. alerting owns it.
CREATE TABLE announced_prefix (
    prefix   inet PRIMARY KEY,
    sessions integer[] NOT NULL,
    seen_at  timestamptz NOT NULL
);

-- The labels that an alert had before its reach or severity grew, oldest first, each as {"labels", "told"}.
ALTER TABLE alert ADD COLUMN earlier jsonb NOT NULL DEFAULT '[]';
-- The names of the alert file's custom rules.
ALTER TABLE alerting_state ADD COLUMN custom_rules text[] NOT NULL DEFAULT '{}';

-- Services ask libs/network for this.
DROP FUNCTION peers_and_local_asns;

-- The peers of the chosen routers that pass a filter. Its field peer_ids is an array of those that have some role or tag.
CREATE FUNCTION chosen_peers(filter jsonb) RETURNS TABLE (id integer) LANGUAGE sql STABLE PARALLEL SAFE
BEGIN ATOMIC
    SELECT p.id FROM peer p JOIN chosen_routers(filter) r ON r.id = p.router_id
    WHERE (NOT filter ? 'peer_address' OR p.address = (filter ->> 'peer_address')::inet)
        AND (NOT filter ? 'peer_id' OR p.id = (filter ->> 'peer_id')::integer)
        AND (NOT filter ? 'peer_asn' OR p.asn = (filter ->> 'peer_asn')::bigint)
        AND (NOT filter ? 'peer_ids' OR p.id IN (SELECT unnest((filter ->> 'peer_ids')::integer[])));
END;

CREATE OR REPLACE FUNCTION chosen_tables(filter jsonb) RETURNS TABLE (id integer, place bigint) LANGUAGE sql STABLE PARALLEL SAFE
BEGIN ATOMIC
    SELECT * FROM unnest(ARRAY(
        SELECT t.id FROM rib_table t JOIN chosen_peers(filter) p ON p.id = t.peer_id
        WHERE (NOT filter ? 'view' OR t.view = filter ->> 'view')
            AND (NOT filter ? 'family' OR t.family = filter ->> 'family')
            AND (NOT filter ? 'unicast_only' OR t.family IN ('ipv4-unicast', 'ipv6-unicast'))
            AND (NOT filter ? 'family_not_like' OR t.family NOT LIKE filter ->> 'family_not_like')
            AND t.id >= coalesce((filter ->> 'first_table')::integer, 0)
        ORDER BY t.id)) WITH ORDINALITY;
END;

-- Confederation.java, whose components a filter has in the fields confederation, inside, members and private_members.
CREATE FUNCTION shown_origin(filter jsonb, stored bigint, as_path text) RETURNS bigint LANGUAGE sql STABLE PARALLEL SAFE
RETURN CASE WHEN NOT filter ? 'confederation' THEN stored
    WHEN stored = ANY ((filter ->> 'members')::bigint[])
        AND (as_path ~ '[([]' OR stored = ANY ((filter ->> 'private_members')::bigint[]))
        AND array_remove(string_to_array(translate(regexp_replace(as_path, '[([][^])]*.', '', 'g'), '{},', '   '), ' '), '')
            <@ (filter ->> 'inside')::text[]
    THEN (filter ->> 'confederation')::bigint ELSE stored END;

-- rib_pair, and each prefix of a member once with the confederation's AS.
CREATE FUNCTION shown_pairs(filter jsonb) RETURNS TABLE (prefix inet, origin_asn bigint, first_seen timestamptz)
LANGUAGE sql STABLE PARALLEL SAFE
BEGIN ATOMIC
    SELECT prefix, origin_asn, first_seen FROM rib_pair
    UNION ALL
    SELECT prefix, (filter ->> 'confederation')::bigint, min(first_seen) FROM rib_pair member
    WHERE filter ? 'confederation' AND origin_asn = ANY ((filter ->> 'members')::bigint[])
        AND NOT EXISTS (SELECT FROM rib_pair WHERE prefix = member.prefix AND origin_asn = (filter ->> 'confederation')::bigint OFFSET 0)
    GROUP BY prefix;
END;

-- rpki_suspect, and the pairs that only shown_origin gives, which rpki-sync does not check.
CREATE FUNCTION shown_suspects(filter jsonb) RETURNS TABLE (prefix inet, origin_asn bigint) LANGUAGE sql STABLE PARALLEL SAFE
BEGIN ATOMIC
    SELECT prefix, origin_asn FROM rpki_suspect
    UNION ALL
    SELECT prefix, (filter ->> 'confederation')::bigint FROM rib_pair
    WHERE filter ? 'confederation' AND origin_asn = ANY ((filter ->> 'members')::bigint[]);
END;

-- The fields origin and rpki go by shown_origin.
CREATE OR REPLACE FUNCTION attributes_pass(filter jsonb, a rib_attributes) RETURNS boolean LANGUAGE sql STABLE PARALLEL SAFE
RETURN (NOT filter ? 'origin' OR shown_origin(filter, a.origin_asn, a.as_path) = (filter ->> 'origin')::bigint)
    AND (NOT filter ? 'next_hop' OR a.next_hop = (filter ->> 'next_hop')::inet OR a.link_local_next_hop = (filter ->> 'next_hop')::inet)
    AND (NOT filter ? 'communities'
        OR string_to_array(concat_ws(' ', a.communities, a.large_communities, a.extended_communities), ' ')
            @> string_to_array(filter ->> 'communities', ' '))
    AND (NOT filter ? 'as_path'
        OR ((filter ->> 'path_start') || a.as_path || (filter ->> 'path_end')) COLLATE "C" ~ (filter ->> 'as_path'));

CREATE OR REPLACE FUNCTION version_passes(filter jsonb, prefix inet, attributes uuid, moment timestamptz) RETURNS SETOF boolean
LANGUAGE sql STABLE PARALLEL SAFE ROWS 1
BEGIN ATOMIC
    SELECT attributes_pass(filter, a)
        AND (NOT filter ? 'rpki'
            OR (SELECT state FROM origin_validity(prefix, shown_origin(filter, a.origin_asn, a.as_path), moment)) = filter ->> 'rpki')
    FROM rib_attributes a WHERE a.id = attributes;
END;

-- The present routes of the view from outside. unconfirmed_since is the end of the first gap that a route has not been announced after, or null.
CREATE VIEW rib_outside_route AS
SELECT t.peer_id, v.prefix, v.since, v.attributes,
    (SELECT min(e.time) FROM table_event e WHERE e.table_id = t.id AND e.time > v.since AND e.generation > v.generation)
        AS unconfirmed_since
FROM router r JOIN peer p ON p.router_id = r.id JOIN rib_table t ON t.peer_id = p.id
CROSS JOIN LATERAL (SELECT prefix, since, attributes, generation FROM route WHERE table_id = t.id OFFSET 0) v
WHERE r.outside AND t.state <> 'down' AND rib_is_visible(v.generation, t.visible_from);
