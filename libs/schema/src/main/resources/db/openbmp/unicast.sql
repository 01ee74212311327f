-- Unicast and labeled routes. view_name and changed_at are not OpenBMP's. The latter is the stored, indexed time.
CREATE OR REPLACE VIEW openbmp.ip_rib AS
SELECT rib_hash_id AS hash_id, base_hash_id AS base_attr_hash_id, peer_hash_id, isipv4, origin_as, prefix,
    prefixlen AS prefix_len, lastmodified AS timestamp, firstaddedtimestamp AS first_added_timestamp, iswithdrawn,
    path_id, labels, isprepolicy, isadjribin
FROM openbmp.ribwatch_ip_routes WHERE in_ip_rib;

CREATE OR REPLACE VIEW openbmp.ip_rib_log AS
SELECT id, base_hash_id AS base_attr_hash_id, lastmodified AS timestamp, peer_hash_id, prefix, prefixlen AS prefix_len,
    origin_as, iswithdrawn, view_name, changed_at
FROM openbmp.ribwatch_ip_changes WHERE in_ip_rib;

CREATE OR REPLACE VIEW openbmp.v_ip_routes AS
SELECT routername, peername, prefix, prefixlen, origin, origin_as, med, localpref, nh, as_path, aspath_count,
    communities, extcommunities, largecommunities, clusterlist, originator, aggregator, peeraddress, peerasn, isipv4,
    ispeeripv4, ispeervpn, lastmodified, firstaddedtimestamp, path_id, labels, rib_hash_id, base_hash_id, peer_hash_id,
    router_hash_id, iswithdrawn, isprepolicy, isadjribin
FROM openbmp.ribwatch_ip_routes WHERE in_ip_rib;

CREATE OR REPLACE VIEW openbmp.v_ip_routes_geo AS
SELECT r.*, g.ip AS geo_ip, city, stateprov, country, latitude, longitude
FROM openbmp.v_ip_routes r LEFT JOIN openbmp.geo_ip g ON g.ip >>= set_masklen(r.prefix, -1)
WHERE NOT iswithdrawn;

CREATE OR REPLACE VIEW openbmp.v_ip_routes_history AS
SELECT routername, routerip AS routeraddress, peername, prefix, prefixlen, origin, origin_as, med, localpref, nh,
    as_path, aspath_count, communities, extcommunities, largecommunities, clusterlist, originator, aggregator,
    peeraddress AS peerip, peerasn, ispeeripv4, ispeervpn, id, lastmodified, event, base_hash_id AS base_attr_hash_id,
    peer_hash_id, router_hash_id, view_name, changed_at
FROM openbmp.ribwatch_ip_changes WHERE in_ip_rib;

CREATE OR REPLACE VIEW openbmp.ribwatch_received AS
SELECT prefix, (SELECT coalesce(origin_asn, 0) FROM rib_attributes WHERE id = attributes) AS origin_as, peer_id,
    iswithdrawn, time
FROM openbmp.ribwatch_peer_routes WHERE family IN ('ipv4-unicast', 'ipv6-unicast') AND view NOT LIKE 'out-%';

-- Pairs without an origin are a branch of their own, so that a search by AS keeps its index. OFFSET 0 keeps each test
-- a probe that stops at the first route.
CREATE OR REPLACE VIEW openbmp.global_ip_rib AS
SELECT o.prefix::openbmp.route_prefix AS prefix,
    NOT EXISTS (SELECT FROM openbmp.ribwatch_received r
                WHERE r.prefix = o.prefix AND r.origin_as = o.asn AND NOT r.iswithdrawn OFFSET 0) AS iswithdrawn,
    masklen(o.prefix)::smallint AS prefix_len, o.asn AS recv_origin_as,
    (SELECT v.asn FROM vrp v
     WHERE v.prefix = ANY (openbmp.supernets(o.prefix)) AND (v.until = 'infinity') IS TRUE
         AND v.max_length >= masklen(o.prefix)
     ORDER BY v.asn = o.asn DESC, masklen(v.prefix) DESC, v.asn DESC LIMIT 1) AS rpki_origin_as,
    irr.origin_asn AS irr_origin_as, irr.registry AS irr_source, irr.description AS irr_descr,
    seen.peers AS num_peers, seen.advertising AS advertising_peers, seen.peers - seen.advertising AS withdrawn_peers,
    openbmp.utc(seen.time) AS timestamp, openbmp.utc(o.first_seen) AS first_added_timestamp
FROM (SELECT prefix, origin_asn AS asn, first_seen, false AS originless FROM rib_pair
      UNION ALL
      SELECT prefix, 0::bigint, min(first_seen), true FROM rib_pair
      WHERE origin_asn IS NULL OR origin_asn = 0 GROUP BY prefix) o
LEFT JOIN LATERAL (
    SELECT count(DISTINCT peer_id)::integer AS peers,
        (count(DISTINCT peer_id) FILTER (WHERE NOT iswithdrawn))::integer AS advertising, max(time) AS time
    FROM openbmp.ribwatch_received r WHERE r.prefix = o.prefix AND r.origin_as = o.asn) seen ON true
LEFT JOIN LATERAL (
    SELECT * FROM irr_route i WHERE i.prefix = o.prefix
    ORDER BY i.origin_asn = o.asn DESC, registry, origin_asn LIMIT 1) irr ON true
WHERE (o.originless OR o.asn > 0)
    AND EXISTS (SELECT FROM openbmp.ribwatch_received r WHERE r.prefix = o.prefix AND r.origin_as = o.asn OFFSET 0);
