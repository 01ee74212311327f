-- A router's standby connections. The bytea columns hold the messages of stored.proto, and are the writer's own.
ALTER TABLE router_link
    ADD COLUMN stations bytea NOT NULL DEFAULT '',
    -- The newest standby that is open, if there is one.
    ADD COLUMN standby text CHECK (standby IN ('syncing', 'ready')),
    ADD COLUMN standby_collector text,
    ADD COLUMN standby_since timestamptz,
    -- The router needs to dump again, and has been asked too often.
    ADD COLUMN dumps_stopped boolean NOT NULL DEFAULT false;

ALTER TABLE peer ADD COLUMN feeds bytea NOT NULL DEFAULT '';

-- A standby's dump gives routes a generation above the table's, which changes nothing for a reader.
ALTER TABLE rib_table
    ADD COLUMN audit_connection bigint NOT NULL DEFAULT 0,
    ADD COLUMN audit_generation integer NOT NULL DEFAULT 0,
    ADD COLUMN audit_routes bigint NOT NULL DEFAULT 0,
    ADD COLUMN audit_since timestamptz;

-- The routes of which one connection has not yet said what the RIB has. A row lives for as long as it is behind.
CREATE TABLE route_discrepancy (
    connection_id bigint NOT NULL,
    noted_at      timestamptz NOT NULL,
    table_id      integer NOT NULL,
    prefix        inet NOT NULL,
    key           bytea NOT NULL,
    state         bytea NOT NULL,
    PRIMARY KEY (table_id, prefix, key, connection_id)
);
CREATE INDEX ON route_discrepancy (table_id, connection_id, noted_at);

CREATE OR REPLACE VIEW rib_storage (relation, holds, writer_rights) AS VALUES
    ('route'::regclass, 'routes', 'SELECT INSERT UPDATE DELETE'),
    ('attribute_set', 'attributes', 'SELECT INSERT DELETE'),
    ('prefix_origin', 'pairs', 'SELECT INSERT DELETE'),
    ('route_history', 'changes', 'SELECT INSERT DELETE'),
    ('route_return', 'returns', 'SELECT INSERT DELETE'),
    ('table_event', 'states', 'SELECT INSERT UPDATE DELETE'),
    ('pinned_attribute_set', 'pins', 'SELECT INSERT DELETE'),
    ('pinned_prefix', 'pins', 'SELECT INSERT DELETE'),
    ('outbox', 'events', 'SELECT INSERT UPDATE DELETE'),
    ('route_discrepancy', 'discrepancies', 'SELECT INSERT UPDATE DELETE');

-- Each partition follows the router's connections for its own peers, so a standby is ready when it is in all of them.
CREATE VIEW router_standby AS
SELECT router_id,
    CASE WHEN bool_and(standby IS NOT DISTINCT FROM 'ready') THEN 'ready' ELSE 'syncing' END AS state,
    min(standby_collector) FILTER (WHERE is_primary) AS collector,
    max(standby_since) FILTER (WHERE is_primary) AS connected_at
FROM router_link GROUP BY router_id
HAVING bool_or(is_primary AND standby IS NOT NULL);

CREATE VIEW router_dumps_stopped AS
SELECT DISTINCT router_id FROM router_link WHERE dumps_stopped AND state <> 'retired';

-- The collectors whose clocks differ from the writer's.
CREATE TABLE collector_clock (
    collector    text PRIMARY KEY,
    ahead_micros bigint NOT NULL,
    seen_at      timestamptz NOT NULL DEFAULT now()
);
