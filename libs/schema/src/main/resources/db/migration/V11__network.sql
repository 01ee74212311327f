-- The network file, and what alerting has learned with it.

-- One row, which query-api owns. Readers tell a change by its version.
CREATE TABLE network (
    -- JSON that NetworkFile.java reads.
    document   text NOT NULL,
    version    bigint NOT NULL,
    applied_at timestamptz,
    applied_by text
);
INSERT INTO network VALUES ('{}', 0);

-- It stands for a route collector on the Internet, and is no router of ours.
ALTER TABLE router ADD COLUMN outside boolean NOT NULL DEFAULT false;

-- What StoredPeer.java reads.
CREATE VIEW network_peer AS
SELECT p.id, p.router_id, r.name AS router, host(r.address) AS router_address,
       CASE WHEN r.outside THEN 'OUTSIDE' WHEN r.imported THEN 'IMPORT' ELSE 'BMP' END AS feed,
       p.type, p.distinguisher, host(p.address) AS address, p.asn,
       CASE WHEN r.state = 'retired' THEN 'retired' ELSE coalesce(p.state, 'unknown') END AS state, p.session
FROM peer p JOIN router r ON r.id = p.router_id;

-- One row. It differs whenever the file, the roles in the settings or a row of network_peer does.
CREATE VIEW network_version AS
SELECT concat_ws(' ', (SELECT version FROM network),
    (SELECT sum(hashtextextended(n::text, 0)) FROM neighbor_role n),
    (SELECT sum(hashtextextended(concat_ws(' ', id, name, address, state = 'retired'), 0)) FROM router),
    (SELECT sum(hashtextextended(concat_ws(' ', id, asn, state, jsonb_hash_extended(session, 0)), 0)) FROM peer)) AS version;

-- A row is what alerting remembers of a prefix under a watch: a prefix of the file, an AS such as AS64500, own or customers.
ALTER TABLE watched_prefix
    -- The ASes that may originate it. Empty in a row of the first release, whose watch says.
    ADD COLUMN origins bigint[] NOT NULL DEFAULT '{}',
    -- Why it is protected, in the words of Watched.java.
    ADD COLUMN basis text NOT NULL DEFAULT 'seen',
    -- The customers that it is accepted from.
    ADD COLUMN customers bigint[] NOT NULL DEFAULT '{}',
    -- When it was learned. A more-specific that was there before is no news.
    ADD COLUMN since timestamptz NOT NULL DEFAULT now(),
    -- Whose sightings have been enough once, so that it can be lost: none, any or external.
    ADD COLUMN established text NOT NULL DEFAULT 'any',
    -- The rest is for /watches, which lists the rows that have a source: file, asn, own or customer.
    ADD COLUMN source text,
    ADD COLUMN reason text NOT NULL DEFAULT '',
    -- External sessions that have it from a right origin, and those that it is announced on, customers aside.
    ADD COLUMN seen_by integer NOT NULL DEFAULT 0,
    ADD COLUMN announced_to integer NOT NULL DEFAULT 0;
CREATE INDEX ON watched_prefix (prefix, watch);

-- A prefix of ours, with the providers' sessions that it is announced on or last was. alerting owns it.
CREATE TABLE announced_prefix (
    prefix   inet PRIMARY KEY,
    sessions integer[] NOT NULL,
    seen_at  timestamptz NOT NULL
);
