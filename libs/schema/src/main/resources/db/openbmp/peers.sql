-- Routers, peers and their events. Views named ribwatch_* are the parts that the others share.

-- OpenBMP's dashboards find a family by its numbers, as in LIKE '% afi=1 safi=128 %'.
CREATE OR REPLACE FUNCTION openbmp.capabilities(list jsonb) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN (
    SELECT string_agg(coalesce(
        CASE kind WHEN 'multiprotocol' THEN 'MPBGP (1)' WHEN 'add-path' THEN 'ADD Path (69)' END || ' : '
            || CASE WHEN family = 'evpn' THEN 'afi=25 safi=70'
                    WHEN family = 'link-state' THEN 'afi=16388 safi=71'
                    WHEN family = 'rtc' THEN 'afi=1 safi=132'
                    WHEN family LIKE 'afi%' THEN regexp_replace(family, 'afi(\d+)-safi', 'afi=\1 safi=')
                    ELSE CASE WHEN family LIKE 'ipv4-%' THEN 'afi=1' ELSE 'afi=2' END || ' safi=' || (
                        jsonb '{"unicast": 1, "multicast": 2, "labeled": 4, "mvpn": 5, "sr-policy": 73, "vpn": 128,
                            "flowspec": 133, "vpn-flowspec": 134}' ->> substr(family, 6))
               END || ' : ' || substr(words, length(kind) + 2),
        jsonb '{"four-octet-as": "4 Octet ASN (65)", "route-refresh": "Route Refresh (2)",
            "enhanced-route-refresh": "Route Refresh Enhanced (70)", "graceful-restart": "Graceful Restart (64)",
            "outbound-route-filtering": "Outbound Filter (3)"}' ->> words,
        words), ', ' ORDER BY place)
    FROM jsonb_array_elements_text(list) WITH ORDINALITY c(words, place),
        split_part(words, ' ', 1) kind, split_part(words, ' ', 2) family);

-- As in the API, an archive's routes and the view from outside stay out of answers about the network, which alerts may hang on.
CREATE OR REPLACE VIEW openbmp.ribwatch_routers AS
SELECT id, openbmp.hash('router', id::text) AS hash_id, coalesce(nullif(name, ''), host(address)) AS name, address,
    description, information, state, since, reason, collector
FROM router
WHERE state <> 'retired' AND (NOT imported OR current_setting('ribwatch.imports', true) = 'on'
    OR NOT EXISTS (SELECT FROM router live WHERE NOT live.imported AND NOT live.outside))
    AND (NOT outside OR current_setting('ribwatch.outside', true) = 'on');

-- Retired peers are among these, so that their history stays.
CREATE OR REPLACE VIEW openbmp.ribwatch_peers AS
SELECT p.id AS peer_id, openbmp.hash('peer', p.id::text) AS peer_hash_id,
    r.hash_id AS router_hash_id, r.name AS routername, r.address AS routerip,
    CASE p.type WHEN 'loc-rib' THEN r.name ELSE host(p.address) END AS peername,
    p.address AS peeraddress, p.asn AS peerasn, family(p.address) = 4 AS ispeeripv4,
    p.type = 'rd-instance' AS ispeervpn, p.type = 'loc-rib' AS islocrib, p.distinguisher, p.bgp_id, p.state, p.since,
    p.session
FROM peer p JOIN openbmp.ribwatch_routers r ON r.id = p.router_id;

CREATE OR REPLACE VIEW openbmp.ribwatch_sessions AS
SELECT id AS peer_id, (session ->> 'local_address')::inet AS local_ip, (session ->> 'local_bgp_id')::inet AS local_bgp_id,
    (session ->> 'local_port')::integer AS local_port, (session ->> 'hold_time')::integer AS hold_time,
    (session ->> 'local_asn')::bigint AS local_asn, (session ->> 'remote_port')::integer AS remote_port,
    openbmp.capabilities(session -> 'sent_capabilities') AS sent_capabilities,
    openbmp.capabilities(session -> 'received_capabilities') AS recv_capabilities,
    (SELECT prefix FROM geo_prefix WHERE prefix >>= address LIMIT 1) AS geo_ip_start
FROM peer;

-- OpenBMP knows only up and down, so a step between Ribwatch's down and unknown is no event.
CREATE OR REPLACE VIEW openbmp.ribwatch_peer_events AS
SELECT peer_id, time, CASE state WHEN 'up' THEN 'up' ELSE 'down' END AS state,
    (detail ->> 'reason_code')::smallint AS bmp_reason, (detail ->> 'notification_code')::smallint AS bgp_err_code,
    (detail ->> 'notification_subcode')::smallint AS bgp_err_subcode,
    CASE WHEN state <> 'up' THEN reason END AS error_text
FROM peer_event
WHERE previous_state IS NULL OR 'up' IN (state, previous_state);

CREATE OR REPLACE VIEW openbmp.routers AS
SELECT hash_id, name, address AS ip_address, own.asn AS router_as, openbmp.utc(since) AS timestamp, description, state,
    false AS ispassive, NULL::integer AS term_reason_code, CASE state WHEN 'down' THEN reason END AS term_reason_text,
    NULL::text AS term_data, array_to_string(information, E'\n') AS init_data,
    (SELECT prefix FROM geo_prefix WHERE prefix >>= address LIMIT 1) AS geo_ip_start,
    openbmp.hash('collector', collector) AS collector_hash_id, own.bgp_id
FROM openbmp.ribwatch_routers r
LEFT JOIN LATERAL (
    SELECT mode() WITHIN GROUP (ORDER BY (session ->> 'local_asn')::bigint) AS asn,
        mode() WITHIN GROUP (ORDER BY (session ->> 'local_bgp_id')::inet) AS bgp_id
    FROM peer WHERE router_id = r.id) own ON true;

CREATE OR REPLACE VIEW openbmp.bgp_peers AS
SELECT peer_hash_id AS hash_id, router_hash_id, distinguisher AS peer_rd, ispeeripv4 AS isipv4,
    peeraddress AS peer_addr, peername AS name, bgp_id AS peer_bgp_id, peerasn AS peer_as,
    CASE p.state WHEN 'up' THEN 'up' ELSE 'down' END AS state, ispeervpn AS isl3vpnpeer,
    openbmp.utc(coalesce(e.time, p.since)) AS timestamp,
    (SELECT coalesce(bool_or(view LIKE '%-pre'), NOT islocrib) FROM rib_table WHERE peer_id = p.peer_id) AS isprepolicy,
    geo_ip_start, local_ip, local_bgp_id, local_port, hold_time AS local_hold_time, local_asn, remote_port,
    hold_time AS remote_hold_time, sent_capabilities, recv_capabilities, bmp_reason, bgp_err_code, bgp_err_subcode,
    error_text, islocrib, coalesce((session ->> 'filtered')::boolean, false) AS islocribfiltered,
    session -> 'table_names' ->> 0 AS table_name
FROM openbmp.ribwatch_peers p
LEFT JOIN openbmp.ribwatch_sessions s USING (peer_id)
LEFT JOIN LATERAL (
    SELECT * FROM openbmp.ribwatch_peer_events WHERE peer_id = p.peer_id ORDER BY time DESC LIMIT 1) e ON true
WHERE p.state <> 'retired';

-- Only the latest session's addresses and capabilities are stored, so earlier events have none.
CREATE OR REPLACE VIEW openbmp.peer_event_log AS
SELECT to_micros(e.time) AS id, e.state, peer_hash_id, local_ip, local_bgp_id, local_port,
    hold_time AS local_hold_time, geo_ip_start, local_asn, remote_port, hold_time AS remote_hold_time,
    sent_capabilities, recv_capabilities, bmp_reason, bgp_err_code, bgp_err_subcode, error_text,
    openbmp.utc(e.time) AS timestamp
FROM openbmp.ribwatch_peer_events e
JOIN openbmp.ribwatch_peers p USING (peer_id)
LEFT JOIN openbmp.ribwatch_sessions s ON s.peer_id = e.peer_id AND NOT EXISTS (
    SELECT FROM peer_event later WHERE later.peer_id = e.peer_id AND later.time > e.time AND later.state = 'up');

CREATE OR REPLACE VIEW openbmp.v_peers AS
SELECT r.name AS routername, r.ip_address AS routerip, local_ip AS localip, local_port AS localport,
    local_asn AS localasn, local_bgp_id AS localbgpid, p.name AS peername, peer_addr AS peerip, remote_port AS peerport,
    peer_as AS peerasn, peer_bgp_id AS peerbgpid, local_hold_time AS localholdtime, remote_hold_time AS peerholdtime,
    p.state AS peer_state, r.state AS router_state, isipv4 AS ispeeripv4, isl3vpnpeer AS ispeervpn, isprepolicy,
    p.timestamp AS lastmodified, bmp_reason AS lastbmpreasoncode, bgp_err_code AS lastdowncode,
    bgp_err_subcode AS lastdownsubcode, error_text AS lastdownmessage, p.timestamp AS lastdowntimestamp,
    sent_capabilities AS sentcapabilities, recv_capabilities AS recvcapabilities,
    (SELECT name FROM as_name WHERE asn = peer_as) AS as_name, islocrib, islocribfiltered, table_name,
    p.hash_id AS peer_hash_id, router_hash_id, p.geo_ip_start
FROM openbmp.bgp_peers p JOIN openbmp.routers r ON r.hash_id = p.router_hash_id;

-- A router gives a counter for the peer, or for each family. The wire's 64 bits are unsigned.
CREATE OR REPLACE FUNCTION openbmp.counter(counters jsonb, name text) RETURNS bigint LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN (
    SELECT CASE WHEN total <= 9223372036854775807 THEN total::bigint END
    FROM (SELECT coalesce((counters ->> name)::numeric, sum(value::numeric)) AS total
          FROM jsonb_each_text(counters) WHERE starts_with(key, name || '/')) families);

-- The misspelt name is OpenBMP's.
CREATE OR REPLACE VIEW openbmp.stat_reports AS
SELECT to_micros(time) AS id, peer_hash_id, openbmp.counter(counters, 'rejected-prefixes') AS prefixes_rejected,
    openbmp.counter(counters, 'duplicate-prefixes') AS known_dup_prefixes,
    openbmp.counter(counters, 'duplicate-withdrawals') AS known_dup_withdraws,
    openbmp.counter(counters, 'cluster-list-loops') AS updates_invalid_by_cluster_list,
    openbmp.counter(counters, 'as-path-loops') AS updates_invalid_by_as_path_loop,
    openbmp.counter(counters, 'originator-id-loops') AS updates_invalid_by_originagtor_id,
    openbmp.counter(counters, 'confederation-loops') AS updates_invalid_by_as_confed_loop,
    openbmp.counter(counters, 'in-routes') AS num_routes_adj_rib_in,
    openbmp.counter(counters, 'loc-rib-routes') AS num_routes_local_rib, openbmp.utc(time) AS timestamp
FROM peer_statistics JOIN openbmp.ribwatch_peers USING (peer_id);
