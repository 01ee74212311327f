-- Alerts. The alerting service owns the first six tables, and query-api the last three.

CREATE TABLE alert (
    id          uuid PRIMARY KEY,
    -- The same for every alert about the same thing.
    fingerprint text NOT NULL,
    name        text NOT NULL,
    state       text NOT NULL CHECK (state IN ('pending', 'firing', 'resolved')),
    labels      jsonb NOT NULL,
    summary     text NOT NULL,
    evidence    jsonb NOT NULL,
    starts_at   timestamptz NOT NULL,
    fired_at    timestamptz,
    ends_at     timestamptz,
    -- Its router is down.
    suppressed  boolean NOT NULL,
    -- The rest is the service's own.
    router_id   integer,
    -- The latest route change that showed the condition. One that is no later is a repeat.
    seen_at     timestamptz,
    -- The receivers that were last told that it is firing, and those that know that it is resolved.
    told        jsonb NOT NULL,
    -- Resolved, and nobody is left to tell.
    settled     boolean NOT NULL
);
CREATE UNIQUE INDEX ON alert (fingerprint) WHERE state <> 'resolved';
CREATE INDEX ON alert (fingerprint, seen_at);
CREATE INDEX ON alert (starts_at, id);
CREATE INDEX alert_unsettled ON alert (starts_at, id) WHERE NOT settled;

-- When each group of alerts last went to a receiver.
CREATE TABLE alert_group (
    key     text PRIMARY KEY,
    sent_at timestamptz NOT NULL
);

-- The outbox, and the log of what it held. id is the webhook-id.
CREATE TABLE alert_delivery (
    id           uuid PRIMARY KEY,
    position     bigint GENERATED ALWAYS AS IDENTITY UNIQUE,
    receiver     text NOT NULL,
    created_at   timestamptz NOT NULL DEFAULT now(),
    notification jsonb NOT NULL,
    state        text NOT NULL DEFAULT 'pending' CHECK (state IN ('pending', 'delivered', 'failed')),
    attempts     integer NOT NULL DEFAULT 0,
    attempted_at timestamptz,
    retry_at     timestamptz,
    error        text
);
CREATE INDEX ON alert_delivery (receiver, position) WHERE state = 'pending';
CREATE INDEX ON alert_delivery (receiver, attempted_at);

-- One row.
CREATE TABLE alerting_state (
    alive_at     timestamptz,
    evaluated_at timestamptz,
    -- Each as {"name", "type"}.
    receivers    jsonb NOT NULL DEFAULT '[]',
    problems     text[] NOT NULL DEFAULT '{}',
    -- Where in which change topic the alerts are complete up to.
    offsets      jsonb NOT NULL DEFAULT '{}'
);
INSERT INTO alerting_state DEFAULT VALUES;

-- Sizes of synced tables, which a later size is compared with.
CREATE TABLE table_sample (
    table_id integer NOT NULL,
    time     timestamptz NOT NULL,
    routes   bigint NOT NULL,
    PRIMARY KEY (table_id, time)
);

-- A watched prefix that enough peers have had, so that it can be lost. With a watched AS, it is one that AS originates.
CREATE TABLE watched_prefix (
    watch   text NOT NULL,
    prefix  inet NOT NULL,
    seen_at timestamptz NOT NULL,
    PRIMARY KEY (watch, prefix)
);

CREATE TABLE alert_acknowledgement (
    alert_id        uuid PRIMARY KEY REFERENCES alert ON DELETE CASCADE,
    acknowledged_at timestamptz NOT NULL DEFAULT now(),
    acknowledged_by text NOT NULL,
    comment         text NOT NULL
);

-- It matches the alerts whose labels contain matchers.
CREATE TABLE silence (
    id         integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    matchers   jsonb NOT NULL,
    starts_at  timestamptz NOT NULL,
    ends_at    timestamptz NOT NULL,
    created_by text NOT NULL,
    comment    text NOT NULL
);
CREATE INDEX ON silence (ends_at);

-- A request for a test notification. Its delivery has the same ID.
CREATE TABLE alert_test (
    id           uuid PRIMARY KEY DEFAULT gen_random_uuid(),
    receiver     text NOT NULL,
    requested_at timestamptz NOT NULL DEFAULT now(),
    requested_by text NOT NULL
);
