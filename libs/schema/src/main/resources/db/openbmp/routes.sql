-- Attribute sets, and the routes and changes of every family, from which the other files select.
CREATE OR REPLACE FUNCTION openbmp.as_numbers(as_path text) RETURNS bigint[] LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN string_to_array(translate(as_path, ',{}()[]', ' '), ' ')::bigint[];

CREATE OR REPLACE VIEW openbmp.ribwatch_attributes AS
SELECT id, digest AS hash_id, NULL::openbmp.any_peer AS peer_hash_id, coalesce(origin, '') AS origin,
    openbmp.as_numbers(as_path) AS as_path, cardinality(openbmp.as_numbers(as_path))::smallint AS as_path_count,
    coalesce(origin_asn, 0) AS origin_as, next_hop, coalesce(med, 0) AS med, coalesce(local_pref, 0) AS local_pref,
    coalesce(aggregator_asn || ' ' || host(aggregator_address), '') AS aggregator,
    openbmp.words(communities) AS community_list,
    openbmp.words(replace(replace(extended_communities, 'target:', 'rt='), 'origin:', 'soo=')) AS ext_community_list,
    openbmp.words(large_communities) AS large_community_list, openbmp.words(cluster_list) AS cluster_list,
    atomic_aggregate AS isatomicagg, coalesce(family(next_hop) = 4, true) AS nexthop_isipv4,
    NULL::timestamp AS timestamp, originator_id
FROM rib_attributes;

CREATE OR REPLACE VIEW openbmp.base_attrs AS
SELECT hash_id, peer_hash_id, origin, as_path, as_path_count, origin_as, next_hop, med, local_pref, aggregator, community_list,
    ext_community_list, large_community_list, cluster_list, isatomicagg, nexthop_isipv4, timestamp, originator_id
FROM openbmp.ribwatch_attributes;

CREATE OR REPLACE FUNCTION openbmp.in_ip_rib(family text) RETURNS boolean LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN family IN ('ipv4-unicast', 'ipv6-unicast', 'ipv4-labeled', 'ipv6-labeled');

CREATE OR REPLACE FUNCTION openbmp.in_l3vpn_rib(family text) RETURNS boolean LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN family IN ('ipv4-vpn', 'ipv6-vpn');

CREATE OR REPLACE VIEW openbmp.ribwatch_peer_routes AS
SELECT table_id, view, family, prefix, key, attributes, detail, withdrawn AS iswithdrawn, time, first_time, p.*
FROM rib_recent_route JOIN openbmp.ribwatch_peers p USING (peer_id);

-- A withdrawal has the attributes that the route had.
CREATE OR REPLACE VIEW openbmp.ribwatch_peer_changes AS
SELECT table_id, view, family, prefix, key, coalesce(new_attributes, old_attributes) AS attributes,
    CASE WHEN new_attributes IS NULL THEN old_detail ELSE new_detail END AS detail,
    new_attributes IS NULL AS iswithdrawn, time, p.*
FROM rib_change JOIN (rib_table t JOIN openbmp.ribwatch_peers p USING (peer_id)) ON t.id = table_id;

-- The same two with their attributes, under the names of OpenBMP's v_* views.
DO $$
DECLARE
    kind text;
BEGIN
    FOREACH kind IN ARRAY ARRAY['routes', 'changes'] LOOP
        EXECUTE format($view$
            CREATE OR REPLACE VIEW openbmp.ribwatch_ip_%1$s AS
            SELECT openbmp.in_ip_rib(family), openbmp.in_l3vpn_rib(family), routername, routerip, peername, peeraddress,
                peerasn, ispeeripv4, ispeervpn, r.peer_hash_id::openbmp.route_peer, router_hash_id, view AS view_name,
                view LIKE '%%-pre' AS isprepolicy, view LIKE 'in-%%' AS isadjribin, iswithdrawn,
                CASE WHEN iswithdrawn THEN 'Withdrawn' ELSE 'Advertised' END AS event,
                openbmp.hash('route', table_id || ' ' || prefix || ' ' || encode(key, 'hex')) AS rib_hash_id,
                openbmp.rd_text(route_rd(key)) AS rd, prefix::openbmp.route_prefix AS prefix,
                masklen(prefix)::smallint AS prefixlen, family(prefix) = 4 AS isipv4,
                openbmp.unsigned(substr(key, 1, 4)) AS path_id, openbmp.joined(detail -> 'labels', ',') AS labels,
                a.hash_id AS base_hash_id, origin, origin_as, med, local_pref AS localpref, next_hop AS nh, as_path,
                as_path_count AS aspath_count, community_list AS communities, ext_community_list AS extcommunities,
                large_community_list AS largecommunities, cluster_list AS clusterlist, originator_id AS originator,
                aggregator, openbmp.utc(time) AS lastmodified, %2$s
            FROM openbmp.ribwatch_peer_%1$s r LEFT JOIN openbmp.ribwatch_attributes a ON a.id = r.attributes
            $view$, kind, CASE kind WHEN 'routes' THEN 'openbmp.utc(first_time) AS firstaddedtimestamp'
                ELSE 'to_micros(time) AS id, time AS changed_at' END);
    END LOOP;
END
$$;
