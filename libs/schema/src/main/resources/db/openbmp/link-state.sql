-- BGP-LS nodes, links and prefixes.

-- An IS-IS ID has four groups, the last for the pseudonode. OSPF has a pseudonode's interface in brackets.
CREATE OR REPLACE FUNCTION openbmp.igp_router_id(node jsonb) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN (
    SELECT CASE WHEN id ~ '^\w{4}\.\w{4}\.\w{4}$' THEN upper(id) || '.0000'
                WHEN id ~ '^\w{4}\.' THEN upper(id) || '00'
                ELSE regexp_replace(id, '-(.*)', '[\1]') END
    FROM coalesce(node ->> 'igp_router_id', '') id);

CREATE OR REPLACE FUNCTION openbmp.node_hash(nlri jsonb, node text) RETURNS uuid LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN openbmp.hash('node', (nlri ->> 'protocol') || ' ' || (nlri ->> 'identifier') || ' ' || coalesce(nlri ->> node, ''));

CREATE OR REPLACE FUNCTION openbmp.letters(flags jsonb, letters jsonb) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN array_to_string(ARRAY(SELECT letters ->> jsonb_array_elements_text(flags)), '');

CREATE OR REPLACE FUNCTION openbmp.kbps(bps text) RETURNS bigint LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN bps::numeric < 1e21 THEN (bps::numeric / 1000)::bigint END;

-- These views have no column for the view, so each peer gives one table: the first in this order.
CREATE OR REPLACE VIEW openbmp.ribwatch_ls_tables AS
SELECT DISTINCT ON (peer_id) id AS table_id FROM rib_table WHERE family = 'link-state'
ORDER BY peer_id, array_position(ARRAY['in-pre', 'in-post', 'loc-rib', 'out-post', 'out-pre'], view);

-- Each kind of object has a view of the present and a log, with the same columns. OFFSET 0 keeps the casts away from
-- the routes of other families.
DO $$
DECLARE
    kind record;
BEGIN
    FOR kind IN SELECT * FROM (VALUES ('routes', '', ''), ('changes', '_log', 'to_micros(time) AS id,')) k(source, suffix, id)
    LOOP
        EXECUTE format($views$
            CREATE OR REPLACE VIEW openbmp.ribwatch_ls_%1$s AS
            SELECT r.*, nlri ->> 'type' AS type, nlri -> 'local_node' AS local_node,
                openbmp.hash(nlri ->> 'type', nlri::text) AS hash_id,
                coalesce((nlri -> 'multi_topology_ids' ->> 0)::integer, 0) AS mt_id,
                coalesce(jsonb '{"isis-l1": "IS-IS_L1", "isis-l2": "IS-IS_L2", "ospfv2": "OSPFv2", "ospfv3": "OSPFv3",
                    "direct": "Direct", "static": "Static"}' ->> (nlri ->> 'protocol'), '') AS protocol
            FROM openbmp.ribwatch_ls_tables t, LATERAL (
                SELECT peer_hash_id::openbmp.route_peer, (SELECT digest FROM rib_attributes WHERE id = attributes) AS base_attr_hash_id,
                    0::bigint AS seq, iswithdrawn,
                    time, openbmp.utc(time) AS timestamp, detail -> 'nlri' AS nlri,
                    (SELECT other -> 'link_state' FROM rib_attributes WHERE id = attributes) AS ls
                FROM openbmp.ribwatch_peer_%1$s WHERE table_id = t.table_id OFFSET 0) r;

            CREATE OR REPLACE VIEW openbmp.ls_nodes%2$s AS
            SELECT %3$s openbmp.node_hash(nlri, 'local_node') AS hash_id, peer_hash_id, base_attr_hash_id, seq,
                coalesce((local_node ->> 'asn')::bigint, 0) AS asn,
                coalesce((local_node ->> 'bgp_ls_id')::bigint, 0) AS bgp_ls_id,
                openbmp.igp_router_id(local_node) AS igp_router_id,
                coalesce(local_node ->> 'ospf_area', '') AS ospf_area_id, protocol,
                coalesce(ls -> 'local_router_ids' ->> 0, local_node ->> 'bgp_router_id', '') AS router_id,
                coalesce(ls -> 'isis_areas' ->> 0, '') AS isis_area_id,
                openbmp.letters(ls -> 'node_flags',
                    '{"overload": "O", "attached": "T", "external": "E", "abr": "B", "router": "R", "v6": "V"}') AS flags,
                coalesce(ls ->> 'node_name', '') AS name, openbmp.joined(ls -> 'multi_topology_ids', ', ') AS mt_ids,
                ls ->> 'sr_capabilities' AS sr_capabilities, iswithdrawn, timestamp
            FROM openbmp.ribwatch_ls_%1$s WHERE type = 'node';

            CREATE OR REPLACE VIEW openbmp.ls_links%2$s AS
            SELECT %3$s hash_id, peer_hash_id, base_attr_hash_id, seq, mt_id,
                (nlri -> 'interface_addresses' ->> 0)::inet AS interface_addr,
                (nlri -> 'neighbor_addresses' ->> 0)::inet AS neighbor_addr,
                coalesce(family((nlri -> 'interface_addresses' ->> 0)::inet) = 4, mt_id <> 2) AS isipv4, protocol,
                coalesce(nlri -> 'link_ids' ->> 'local', ls -> 'link_ids' ->> 'local', '0')::bigint AS local_link_id,
                coalesce(nlri -> 'link_ids' ->> 'remote', ls -> 'link_ids' ->> 'remote', '0')::bigint AS remote_link_id,
                openbmp.node_hash(nlri, 'local_node') AS local_node_hash_id,
                openbmp.node_hash(nlri, 'remote_node') AS remote_node_hash_id,
                coalesce((ls ->> 'admin_group')::bigint, 0) AS admin_group,
                openbmp.kbps(ls ->> 'max_bandwidth_bps') AS max_link_bw,
                openbmp.kbps(ls ->> 'max_reservable_bandwidth_bps') AS max_resv_bw,
                array_to_string(ARRAY(
                    SELECT openbmp.kbps(jsonb_array_elements_text(ls -> 'unreserved_bandwidth_bps'))), ', ') AS unreserved_bw,
                (ls ->> 'te_metric')::bigint AS te_def_metric, ls ->> 'protection_flags' AS protection_type,
                upper(coalesce(ls -> 'mpls_protocols' ->> 0, '')) AS mpls_proto_mask,
                coalesce((ls ->> 'igp_metric')::bigint, 0) AS igp_metric, openbmp.joined(ls -> 'srlgs', ', ') AS srlg,
                coalesce(ls ->> 'link_name', '') AS name, openbmp.igp_router_id(local_node) AS local_igp_router_id,
                coalesce(ls -> 'local_router_ids' ->> 0, local_node ->> 'bgp_router_id', '') AS local_router_id,
                openbmp.igp_router_id(nlri -> 'remote_node') AS remote_igp_router_id,
                coalesce(ls -> 'remote_router_ids' ->> 0, nlri -> 'remote_node' ->> 'bgp_router_id', '') AS remote_router_id,
                coalesce((local_node ->> 'asn')::bigint, 0) AS local_asn,
                coalesce((nlri -> 'remote_node' ->> 'asn')::bigint, 0) AS remote_asn,
                ls ->> 'peer_node_sids' AS peer_node_sid, ls ->> 'adjacency_sids' AS sr_adjacency_sids, iswithdrawn,
                timestamp
            FROM openbmp.ribwatch_ls_%1$s WHERE type = 'link';

            CREATE OR REPLACE VIEW openbmp.ls_prefixes%2$s AS
            SELECT %3$s hash_id, peer_hash_id, base_attr_hash_id, seq,
                openbmp.node_hash(nlri, 'local_node') AS local_node_hash_id, mt_id, protocol,
                (nlri ->> 'prefix')::inet AS prefix, masklen((nlri ->> 'prefix')::inet)::smallint AS prefix_len,
                coalesce(jsonb '{"intra-area": "Intra", "inter-area": "Inter", "external-1": "Ext-1",
                    "external-2": "Ext-2", "nssa-1": "NSSA-1", "nssa-2": "NSSA-2"}' ->> (nlri ->> 'ospf_route_type'),
                    '') AS ospf_route_type,
                openbmp.letters(ls -> 'igp_flags',
                    '{"down": "D", "no-unicast": "N", "local-address": "L", "propagate-nssa": "P"}') AS igp_flags,
                family((nlri ->> 'prefix')::inet) = 4 AS isipv4,
                coalesce((ls -> 'route_tags' ->> 0)::bigint, 0) AS route_tag,
                coalesce((ls -> 'extended_route_tags' ->> 0)::numeric, 0) AS ext_route_tag,
                coalesce((ls ->> 'prefix_metric')::bigint, 0) AS metric,
                (ls ->> 'ospf_forwarding_address')::inet AS ospf_fwd_addr, ls ->> 'prefix_sids' AS sr_prefix_sids,
                iswithdrawn, timestamp
            FROM openbmp.ribwatch_ls_%1$s WHERE type = 'prefix';
            $views$, kind.source, kind.suffix, kind.id);
    END LOOP;
END
$$;

-- Without pseudonodes.
CREATE OR REPLACE VIEW openbmp.v_ls_nodes AS
SELECT routername, routerip, peername, peeraddress AS peerip, igp_router_id AS igp_routerid, name AS nodename,
    CASE WHEN iswithdrawn THEN 'WITHDRAWN' ELSE 'ACTIVE' END AS state,
    CASE WHEN protocol LIKE 'OSPF%' THEN router_id ELSE igp_router_id END AS routerid, seq, bgp_ls_id AS bgpls_id,
    ospf_area_id AS ospfareaid, isis_area_id AS isisareaid, protocol, flags, n.timestamp, asn, as_path,
    local_pref AS localpref, med, next_hop AS nh, mt_ids, n.hash_id, base_attr_hash_id, n.peer_hash_id, router_hash_id
FROM openbmp.ls_nodes n
JOIN openbmp.ribwatch_peers p ON p.peer_hash_id = n.peer_hash_id
LEFT JOIN openbmp.base_attrs a ON a.hash_id = n.base_attr_hash_id
WHERE igp_router_id !~ '\[|^\w{4}\.\w{4}\.\w{4}\.(?!0000)';

-- The planner cannot tell how many nodes there are. MATERIALIZED makes it decode each once, whatever join it picks.
CREATE OR REPLACE VIEW openbmp.v_ls_links AS
WITH nodes AS MATERIALIZED (
    SELECT hash_id, peer_hash_id, name, igp_router_id, router_id, bgp_ls_id, ospf_area_id, isis_area_id
    FROM openbmp.ls_nodes)
SELECT near.name AS local_router_name, far.name AS remote_router_name, near.igp_router_id AS local_igp_routerid,
    near.router_id AS local_routerid, far.igp_router_id AS remote_igp_routerid, far.router_id AS remote_routerid, seq,
    near.bgp_ls_id AS bgpls_id,
    CASE WHEN protocol LIKE 'OSPF%' THEN near.ospf_area_id ELSE near.isis_area_id END AS areaid, mt_id,
    interface_addr AS interfaceip, neighbor_addr AS neighborip, isipv4, protocol, igp_metric, local_link_id,
    remote_link_id, admin_group, max_link_bw, max_resv_bw, unreserved_bw, te_def_metric, mpls_proto_mask, srlg, l.name,
    timestamp, local_node_hash_id, remote_node_hash_id, near.igp_router_id AS localn_igp_router_id,
    far.igp_router_id AS remoten_igp_router_id, base_attr_hash_id, l.peer_hash_id,
    CASE WHEN iswithdrawn THEN 'WITHDRAWN' ELSE 'ACTIVE' END AS state
FROM (SELECT * FROM openbmp.ls_links OFFSET 0) l
JOIN nodes near ON (near.hash_id, near.peer_hash_id) = (l.local_node_hash_id, l.peer_hash_id)
JOIN nodes far ON (far.hash_id, far.peer_hash_id) = (l.remote_node_hash_id, l.peer_hash_id);

CREATE OR REPLACE VIEW openbmp.v_ls_prefixes AS
WITH prefixes AS MATERIALIZED (
    SELECT n.name AS local_router_name, n.igp_router_id AS local_igp_routerid, n.router_id AS local_routerid, p.seq,
        mt_id, prefix, prefix_len, ospf_route_type, metric, p.protocol, p.timestamp, p.peer_hash_id, local_node_hash_id,
        CASE WHEN p.iswithdrawn THEN 'WITHDRAWN' ELSE 'ACTIVE' END AS state
    FROM (SELECT * FROM openbmp.ls_prefixes OFFSET 0) p
    -- A full join can only be a hash or a merge.
    FULL JOIN (SELECT * FROM openbmp.ls_nodes OFFSET 0) n
        ON (n.hash_id, n.peer_hash_id) = (p.local_node_hash_id, p.peer_hash_id))
SELECT * FROM prefixes WHERE prefix IS NOT NULL AND local_igp_routerid IS NOT NULL;
