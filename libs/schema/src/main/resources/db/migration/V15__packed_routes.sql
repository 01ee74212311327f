-- Routes are packed 64 to a row. This makes the new tables, and puts the old ones aside as released_*. Conversion.java then
-- copies their rows in steps, and V16 makes the views. Until then nothing can read or write a route.

DROP FUNCTION rib_routes_to, rib_longest_routes, rib_routes_toggled, rib_routes, rib_internal_repeated, rib_table_at,
    rib_route_sample, version_passes, attributes_pass, attribute_sets_with, page_spans, in_span;
DROP VIEW rib_route, rib_route_end, rib_outside_route, rib_internal_version, rib_internal_return, rib_storage;
DROP INDEX attribute_set_by_term;
DROP FUNCTION attribute_terms;

-- The OpenBMP views read these until they are installed anew, and so keep what users have built on them.
ALTER TABLE route RENAME TO released_route;
ALTER TABLE attribute_set RENAME TO released_attribute_set;
ALTER TABLE route_history RENAME TO released_route_history;
ALTER TABLE route_return RENAME TO released_route_return;
ALTER VIEW rib_recent_route RENAME TO released_recent_route;
ALTER VIEW rib_change RENAME TO released_change;
ALTER VIEW rib_attributes RENAME TO released_attributes;
ALTER VIEW IF EXISTS openbmp.ribwatch_peer_routes RENAME TO released_peer_routes;
ALTER VIEW IF EXISTS openbmp.ribwatch_peer_changes RENAME TO released_peer_changes;

-- What routes lead to, numbered once for all tables. RouteKey.java gives the layout of key, and the prefix that stands for
-- none. Numbers follow the order of first sight, so prefixes that travel in one UPDATE are neighbours.
CREATE TABLE destination (
    number integer PRIMARY KEY WITH (fillfactor = 100),
    prefix inet NOT NULL,
    key    bytea NOT NULL,
    UNIQUE (prefix, key)
);
CREATE INDEX destination_by_block ON destination ((number >> 6));

-- A writer draws 64 numbers at a time, and passes over a block that is in use.
CREATE SEQUENCE destination_block AS integer MAXVALUE 33554431 CYCLE;

-- One table's routes to the destinations from 64 * block on. The three arrays list versions, each once: the routes of one
-- UPDATE share theirs. slots has a byte for each destination: 0 if it has no route, and else the place of its version, plus
-- 128 if route_detail has a row for it. sinces are microseconds.
CREATE TABLE route_block (
    table_id    integer NOT NULL,
    block       integer NOT NULL,
    slots       bytea NOT NULL,
    attributes  bigint[] NOT NULL,
    sinces      bigint[] NOT NULL,
    generations integer[] NOT NULL,
    PRIMARY KEY (table_id, block)
) WITH (fillfactor = 85, autovacuum_vacuum_scale_factor = 0.05);
CREATE INDEX route_block_by_block ON route_block (block, table_id);
ALTER TABLE route_block ALTER slots SET STATISTICS 0, ALTER attributes SET STATISTICS 0, ALTER sinces SET STATISTICS 0,
    ALTER generations SET STATISTICS 0;

-- What belongs to one route alone, such as its labels.
CREATE TABLE route_detail (
    table_id    integer NOT NULL,
    destination integer NOT NULL,
    detail      jsonb NOT NULL,
    PRIMARY KEY (table_id, destination)
);

-- Sets are most of the database, so the integers hold unsigned numbers and the usual values are null. rib_attributes decodes them.
CREATE TABLE attribute_set (
    id                   bigint CONSTRAINT attribute_set_by_id PRIMARY KEY WITH (fillfactor = 100),
    origin_asn           integer,
    med                  integer,
    local_pref           integer,
    aggregator_asn       integer,
    digest               uuid NOT NULL CONSTRAINT attribute_set_by_digest UNIQUE,
    atomic_aggregate     boolean,
    -- Null is igp, and empty is none.
    origin               text,
    as_path              text NOT NULL,
    next_hop             inet,
    link_local_next_hop  inet,
    aggregator_address   inet,
    originator_id        inet,
    cluster_list         text,
    communities          text,
    large_communities    text,
    extended_communities text,
    other                jsonb
);
ALTER TABLE attribute_set ALTER as_path SET STATISTICS 0, ALTER communities SET STATISTICS 0,
    ALTER large_communities SET STATISTICS 0, ALTER extended_communities SET STATISTICS 0, ALTER other SET STATISTICS 0;

-- What the sets with IDs from 128 * pack on can be searched by. Signature.java has the format.
CREATE TABLE attribute_signature (
    pack      bigint PRIMARY KEY,
    signature bytea NOT NULL
);
ALTER TABLE attribute_signature ALTER signature SET STORAGE PLAIN, ALTER signature SET STATISTICS 0;
CREATE SEQUENCE attribute_pack;

ALTER INDEX prefix_origin_pkey SET (fillfactor = 100);
-- Without the prefix, the index holds each origin once.
DROP INDEX prefix_origin_by_origin;
CREATE INDEX prefix_origin_by_origin ON prefix_origin (origin_asn);

-- A pin with a key keeps that destination. Any pin keeps the pairs of its prefix.
DROP INDEX pinned_prefix_prefix_idx;
ALTER TABLE pinned_prefix ADD COLUMN key bytea;
CREATE INDEX ON pinned_prefix (prefix, key);

-- One change to one route. The old version was in the table from old_since until time, or until old_until if a Peer
-- Down hid it earlier.
CREATE TABLE route_history (
    time           timestamptz NOT NULL,
    old_since      timestamptz,
    old_until      timestamptz,
    old_attributes bigint,
    new_attributes bigint,
    table_id       integer NOT NULL,
    destination    integer NOT NULL,
    old_detail     jsonb,
    new_detail     jsonb,
    -- Why Ribwatch withdrew a route that the router did not.
    cause          text
);
CREATE INDEX route_history_by_destination ON route_history (destination, table_id, time);
CREATE INDEX route_history_by_table ON route_history (table_id, time);
-- For rib_recent_route, which joins withdrawals and stored routes to their destinations by one condition.
CREATE INDEX route_history_withdrawals ON route_history ((destination >> 6), table_id, time) WHERE new_attributes IS NULL;

-- When routes came back or were confirmed unchanged, from since to time. That is no change, so it is not history, but the RIB
-- at a moment within a re-dump cannot be told without it. The arrays list runs of neighbouring destinations within one block,
-- each with its time in microseconds. A row has one value of destination >> 16, its shelf. One without runs marks a reconnect.
CREATE TABLE route_return (
    time     timestamptz NOT NULL,
    since    timestamptz NOT NULL,
    table_id integer NOT NULL,
    shelf    integer NOT NULL,
    firsts   integer[] NOT NULL,
    counts   smallint[] NOT NULL,
    times    bigint[] NOT NULL
);
ALTER TABLE route_return ALTER firsts SET STORAGE EXTERNAL, ALTER counts SET STORAGE EXTERNAL, ALTER times SET STORAGE EXTERNAL,
    ALTER firsts SET STATISTICS 0, ALTER counts SET STATISTICS 0, ALTER times SET STATISTICS 0;
CREATE INDEX route_return_by_table ON route_return (table_id, time);
CREATE INDEX route_return_marks ON route_return (table_id, time) WHERE shelf < 0;

-- If it is set, value is one LZ4 block of so many bytes.
ALTER TABLE outbox ADD COLUMN plain_bytes integer;

-- The start of the history at the last collection.
ALTER TABLE garbage_state ADD COLUMN history_from timestamptz NOT NULL DEFAULT now() - interval '60 days';

-- If they are set, the count is of the routes and of the VRPs at these moments, and the next can be worked out from it.
ALTER TABLE rpki_count ADD COLUMN routes_at timestamptz, ADD COLUMN vrps_at timestamptz;

-- How far the conversion has come: within a stage, by digest, by table, or by slice of time and table.
CREATE TABLE storage_conversion (
    stage       text NOT NULL,
    last_digest uuid,
    slice       timestamptz,
    last_table  integer NOT NULL DEFAULT 0,
    copied      bigint NOT NULL DEFAULT 0
);
INSERT INTO storage_conversion (stage) VALUES ('SETS');
