-- Two distinguishers can have the same text, and two peers the same link-local address. A stored peer has both columns
-- empty until its router next reports it, and keeps its ID.
ALTER TABLE peer
    ADD COLUMN distinguisher_bytes text NOT NULL DEFAULT '',
    -- Of a link-local peer, what the collector knows it by. The columns asn and bgp_id have what is known of it.
    ADD COLUMN speaker text NOT NULL DEFAULT '',
    DROP CONSTRAINT peer_router_id_type_distinguisher_address_key,
    ADD CONSTRAINT peer_identity UNIQUE (router_id, type, distinguisher, address, distinguisher_bytes, speaker);

-- These peers, and one more for each local AS that their routers have: all that decides which AS numbers are ours on a session.
CREATE FUNCTION peers_and_local_asns(ids integer[])
RETURNS TABLE (id integer, router_id integer, distinguisher text, type text, asn bigint, session jsonb)
LANGUAGE sql STABLE PARALLEL SAFE
BEGIN ATOMIC
    SELECT p.id, p.router_id, p.distinguisher, p.type, p.asn, p.session FROM peer p WHERE p.id = ANY (ids)
    UNION ALL
    SELECT DISTINCT ON (p.router_id, p.distinguisher, p.type, (p.session ->> 'local_asn')::bigint)
        p.id, p.router_id, p.distinguisher, p.type, p.asn, p.session
    FROM peer p WHERE p.router_id = ANY (ARRAY(SELECT asked.router_id FROM peer asked WHERE asked.id = ANY (ids)));
END;
