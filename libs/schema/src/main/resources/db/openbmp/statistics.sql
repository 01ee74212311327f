-- What OpenBMP's cron jobs count.
CREATE OR REPLACE VIEW openbmp.ribwatch_minutes AS
SELECT openbmp.utc(time) AS interval_time, time, table_id, peer_id, peer_hash_id, openbmp.in_ip_rib(family),
    openbmp.in_l3vpn_rib(family), announcements, withdrawals
FROM churn_minute JOIN (rib_table t JOIN openbmp.ribwatch_peers USING (peer_id)) ON t.id = table_id
WHERE announcements + withdrawals > 0;

-- A filter on interval_time picks minutes from the small rollup, and only their part of the history is read.
CREATE OR REPLACE VIEW openbmp.ribwatch_minute_changes AS
SELECT interval_time, peer_hash_id, in_ip_rib, in_l3vpn_rib, prefix, openbmp.rd_text(route_rd(key)) AS rd,
    coalesce(a.origin_asn, 0) AS origin_as, new_attributes IS NULL AS withdrawn
FROM openbmp.ribwatch_minutes m
JOIN rib_change h ON h.table_id = m.table_id AND h.time >= m.time AND h.time < m.time + interval '1 minute'
LEFT JOIN rib_attributes a ON a.id = coalesce(new_attributes, old_attributes);

CREATE OR REPLACE VIEW openbmp.stats_chg_bypeer AS
SELECT interval_time, peer_hash_id, sum(announcements)::bigint AS updates, sum(withdrawals)::bigint AS withdraws
FROM openbmp.ribwatch_minutes WHERE in_ip_rib GROUP BY 1, 2;

CREATE OR REPLACE VIEW openbmp.stats_l3vpn_chg_bypeer AS
SELECT interval_time, peer_hash_id, sum(announcements)::bigint AS updates, sum(withdrawals)::bigint AS withdraws
FROM openbmp.ribwatch_minutes WHERE in_l3vpn_rib GROUP BY 1, 2;

-- Each peer's minute is counted by itself, so that nothing sorts the changes of the whole period.
CREATE OR REPLACE VIEW openbmp.ribwatch_peer_minutes AS
SELECT interval_time, time, peer_hash_id, array_agg(table_id) AS tables
FROM openbmp.ribwatch_minutes WHERE in_ip_rib GROUP BY 1, 2, 3;

-- Changes that share a set are counted before it is looked up.
CREATE OR REPLACE VIEW openbmp.stats_chg_byasn AS
SELECT interval_time, peer_hash_id, c.*
FROM openbmp.ribwatch_peer_minutes m, LATERAL (
    SELECT coalesce(a.origin_asn, 0) AS origin_as, sum(h.updates)::bigint AS updates, sum(h.changes - h.updates)::bigint AS withdraws
    FROM (SELECT coalesce(new_attributes, old_attributes) AS attributes, count(new_attributes) AS updates, count(*) AS changes
          FROM rib_change WHERE table_id = ANY (m.tables) AND time >= m.time AND time < m.time + interval '1 minute'
          GROUP BY 1 ORDER BY 1) h
    LEFT JOIN rib_attributes a ON a.id = h.attributes GROUP BY 1) c;

CREATE OR REPLACE VIEW openbmp.stats_chg_byprefix AS
SELECT interval_time, peer_hash_id, prefix::openbmp.route_prefix AS prefix, masklen(prefix)::smallint AS prefix_len, updates, withdraws
FROM openbmp.ribwatch_peer_minutes m, LATERAL (
    SELECT prefix, count(new_attributes) AS updates, count(*) - count(new_attributes) AS withdraws
    FROM rib_change WHERE table_id = ANY (m.tables) AND time >= m.time AND time < m.time + interval '1 minute' GROUP BY 1) c;

CREATE OR REPLACE VIEW openbmp.stats_l3vpn_chg_byprefix AS
SELECT interval_time, peer_hash_id, prefix::openbmp.route_prefix AS prefix, masklen(prefix)::smallint AS prefix_len, rd,
    count(*) FILTER (WHERE NOT withdrawn) AS updates, count(*) FILTER (WHERE withdrawn) AS withdraws
FROM openbmp.ribwatch_minute_changes c WHERE in_l3vpn_rib GROUP BY 1, 2, c.prefix, rd;

CREATE OR REPLACE VIEW openbmp.stats_l3vpn_chg_byrd AS
SELECT interval_time, peer_hash_id, rd, count(*) FILTER (WHERE NOT withdrawn) AS updates,
    count(*) FILTER (WHERE withdrawn) AS withdraws
FROM openbmp.ribwatch_minute_changes WHERE in_l3vpn_rib GROUP BY 1, 2, 3;

CREATE OR REPLACE VIEW openbmp.stats_peer_update_counts AS
SELECT date_bin('30 minutes', interval_time, timestamp 'epoch') AS interval_time, peer_hash_id,
    avg(updates)::integer AS advertise_avg, min(updates)::integer AS advertise_min,
    max(updates)::integer AS advertise_max, avg(withdraws)::integer AS withdraw_avg,
    min(withdraws)::integer AS withdraw_min, max(withdraws)::integer AS withdraw_max
FROM openbmp.stats_chg_bypeer GROUP BY 1, 2;

-- The sizes at the end of each quarter of an hour, or now. Of a family's received views the largest counts, since they
-- hold the same routes before and after policy. A table that has long been still has its size in a coarser rollup.
CREATE OR REPLACE VIEW openbmp.stats_peer_rib AS
SELECT openbmp.utc(quarter) AS interval_time, p.peer_hash_id, v4_prefixes, v6_prefixes
FROM generate_series(
        date_bin('15 minutes', now() - (SELECT keep FROM retention WHERE kind = 'churn_minute'), timestamptz 'epoch'),
        now(), interval '15 minutes') quarter,
    openbmp.ribwatch_peers p, LATERAL (
    SELECT coalesce(sum(routes) FILTER (WHERE family LIKE 'ipv4-%'), 0)::integer AS v4_prefixes,
        coalesce(sum(routes) FILTER (WHERE family LIKE 'ipv6-%'), 0)::integer AS v6_prefixes
    FROM (SELECT family, max(CASE WHEN ends > now() THEN t.routes ELSE coalesce(
              (SELECT routes FROM churn_minute WHERE table_id = t.id AND time < ends ORDER BY time DESC LIMIT 1),
              (SELECT routes FROM churn_hour WHERE table_id = t.id AND time <= ends - interval '1 hour'
               ORDER BY time DESC LIMIT 1),
              (SELECT routes FROM churn_day WHERE table_id = t.id AND time <= ends - interval '24 hours'
               ORDER BY time DESC LIMIT 1)) END) AS routes
          FROM rib_table t, LATERAL (SELECT quarter + interval '15 minutes' AS ends) e
          WHERE t.peer_id = p.peer_id AND openbmp.in_ip_rib(family) AND view NOT LIKE 'out-%' GROUP BY family) families
    HAVING count(routes) > 0) sizes
WHERE p.state <> 'retired' OR quarter <= p.since;

-- Ribwatch keeps no past counts by origin, so each AS has one row: the present.
CREATE OR REPLACE VIEW openbmp.stats_ip_origins AS
SELECT recv_origin_as AS id, date_trunc('hour', openbmp.utc(now())) AS interval_time, recv_origin_as AS asn,
    count(*) FILTER (WHERE family(prefix) = 4)::integer AS v4_prefixes,
    count(*) FILTER (WHERE family(prefix) = 6)::integer AS v6_prefixes,
    count(*) FILTER (WHERE family(prefix) = 4 AND rpki_origin_as > 0)::integer AS v4_with_rpki,
    count(*) FILTER (WHERE family(prefix) = 6 AND rpki_origin_as > 0)::integer AS v6_with_rpki,
    count(*) FILTER (WHERE family(prefix) = 4 AND irr_origin_as > 0)::integer AS v4_with_irr,
    count(*) FILTER (WHERE family(prefix) = 6 AND irr_origin_as > 0)::integer AS v6_with_irr
FROM openbmp.global_ip_rib WHERE NOT iswithdrawn GROUP BY recv_origin_as;

-- Parts that the first release had. They go last, so that no view above is dropped with what a user has built on it.
DROP VIEW IF EXISTS openbmp.ribwatch_routes, openbmp.ribwatch_changes, openbmp.ribwatch_tables;
