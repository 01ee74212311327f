-- The tables behind the views of the RIB. db/roles/rights.sql gives the writer these rights on them, and no reader any.
-- A migration that adds such a table adds it here.
CREATE VIEW rib_storage (relation, holds, writer_rights) AS VALUES
    ('route'::regclass, 'routes', 'SELECT INSERT UPDATE DELETE'),
    ('attribute_set', 'attributes', 'SELECT INSERT DELETE'),
    ('prefix_origin', 'pairs', 'SELECT INSERT DELETE'),
    ('route_history', 'changes', 'SELECT INSERT DELETE'),
    ('route_return', 'returns', 'SELECT INSERT DELETE'),
    ('table_event', 'states', 'SELECT INSERT UPDATE DELETE'),
    ('pinned_attribute_set', 'pins', 'SELECT INSERT DELETE'),
    ('pinned_prefix', 'pins', 'SELECT INSERT DELETE'),
    ('outbox', 'events', 'SELECT INSERT UPDATE DELETE');

-- changed_at moves with every change to a peer's tables. While publishing, the writer is in the midst of its partition's
-- records, and may have more for the peer.
CREATE VIEW rib_peer_activity AS
SELECT id AS peer_id, clock AS changed_at, EXISTS (SELECT FROM outbox WHERE partition = p.partition) AS publishing
FROM peer p;
