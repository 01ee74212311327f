-- Two distinguishers can have the same text, and two peers the same link-local address. A stored peer has both columns
-- empty until its router next reports it, and keeps its ID.
ALTER TABLE peer
    ADD COLUMN distinguisher_bytes text NOT NULL DEFAULT '',
    -- Of a link-local peer, what the collector knows it by. The columns asn and bgp_id have what is known of it.
    ADD COLUMN speaker text NOT NULL DEFAULT '',
    DROP CONSTRAINT peer_router_id_type_distinguisher_address_key,
    ADD CONSTRAINT peer_identity UNIQUE (router_id, type, distinguisher, address, distinguisher_bytes, speaker);
