-- Two things that OpenBMP's queries count on are not in Ribwatch's storage. Each is made up for by a domain with
-- operators of its own, which the planner inlines. They give what the plain operators would, or an error.
DO $$
BEGIN
    IF to_regtype('openbmp.route_prefix') IS NULL THEN
        CREATE DOMAIN openbmp.route_prefix AS inet;
        CREATE DOMAIN openbmp.registered_prefix AS inet;
        CREATE DOMAIN openbmp.route_peer AS uuid;
        -- json has no equality, so nothing can group or sort by it.
        CREATE DOMAIN openbmp.any_peer AS json;
    END IF;
END
$$;

CREATE OR REPLACE PROCEDURE openbmp.define_operator(symbol text, name text, a text, b text, body text)
LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('CREATE OR REPLACE FUNCTION openbmp.%I(a %s, b %s) RETURNS boolean '
        'LANGUAGE sql IMMUTABLE PARALLEL SAFE RETURN %s', name, a, b, body);
    IF to_regoperator(format('openbmp.%s(%s,%s)', symbol, a, b)) IS NULL THEN
        EXECUTE format('CREATE OPERATOR openbmp.%s (FUNCTION = openbmp.%I, LEFTARG = %s, RIGHTARG = %s)',
            symbol, name, a, b);
    END IF;
END
$$;

-- 1. There is no GiST index on prefixes. A B-tree finds the covering ones if it is given each supernet.
CREATE OR REPLACE FUNCTION openbmp.supernets(prefix inet) RETURNS inet[] LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN ARRAY(SELECT network(set_masklen(prefix, n))::inet FROM generate_series(0, masklen(prefix)) n);

-- That holds only for a covering side without host bits. Columns have none, but a literal takes the type of the column
-- that it is compared with. The exception is RouteKey.NO_PREFIX, which no view shows.
CREATE OR REPLACE FUNCTION openbmp.require_network(prefix inet) RETURNS boolean
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE COST 1 AS $$
BEGIN
    IF prefix <> network(prefix) AND prefix <> '255.255.255.255/0' THEN
        RAISE invalid_parameter_value USING MESSAGE = format('%s has host bits: write %s', prefix, network(prefix));
    END IF;
    RETURN true;
END
$$;

-- Always true. The planner takes every table to be of average size, and would rather filter a peer's table than combine
-- two index scans. The cost makes it look at as few rows as it can.
CREATE OR REPLACE FUNCTION openbmp.costly_row(a inet, b inet) RETURNS boolean
LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE COST 100000 AS 'BEGIN RETURN true; END';

DO $$
DECLARE
    route      constant text := 'openbmp.route_prefix';
    registered constant text := 'openbmp.registered_prefix';
    supernet   constant text := '%1$s::inet = ANY (openbmp.supernets(%2$s)) AND openbmp.require_network(%1$s)';
    a text;
    b text;
    costly text;
BEGIN
    FOREACH a IN ARRAY ARRAY[route, registered] LOOP
        costly := CASE WHEN a = route THEN ' AND openbmp.costly_row(a, b)' ELSE '' END;
        FOREACH b IN ARRAY ARRAY[route, registered, 'inet'] LOOP
            CALL openbmp.define_operator('>>=', 'covers', a, b,
                'a::inet >>= b::inet AND ' || format(supernet, 'a', 'b') || costly);
            CALL openbmp.define_operator('>>', 'strictly_covers', a, b,
                'a::inet >> b::inet AND ' || format(supernet, 'a', 'b') || costly);
            CALL openbmp.define_operator('&&', 'overlaps', a, b,
                '(a::inet <<= b::inet OR a::inet >> b::inet AND ' || format(supernet, 'a', 'b')
                    || ') AND openbmp.costly_row(a, b)');
            -- With the same type on both sides, b is nearly always a literal, and the B-tree serves that as it is.
            IF a <> b THEN
                CALL openbmp.define_operator('<<=', 'is_covered', b, a,
                    'a::inet <<= b::inet AND ' || format(supernet, 'b', 'a'));
                CALL openbmp.define_operator('<<', 'is_strictly_covered', b, a,
                    'a::inet << b::inet AND ' || format(supernet, 'b', 'a'));
            END IF;
        END LOOP;
    END LOOP;
END
$$;

-- 2. An attribute set belongs to no peer. Beside a join on hash_id, it is that of the route's peer, whichever that is.
CREATE OR REPLACE FUNCTION openbmp.refuse_peer_of_attributes() RETURNS boolean
LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE AS $$
BEGIN
    RAISE feature_not_supported USING MESSAGE =
        'peers share the rows of base_attrs: join ip_rib on base_attr_hash_id, and use its peer_hash_id';
END
$$;

DO $$
DECLARE
    shared  constant text := 'openbmp.any_peer';
    refusal constant text := 'openbmp.refuse_peer_of_attributes()';
BEGIN
    CALL openbmp.define_operator('=', 'same_peer', shared, 'openbmp.route_peer', 'true');
    CALL openbmp.define_operator('=', 'same_peer', 'openbmp.route_peer', shared, 'true');
    CALL openbmp.define_operator('=', 'same_peer', shared, 'uuid', refusal);
    CALL openbmp.define_operator('=', 'same_peer', 'uuid', shared, refusal);
    CALL openbmp.define_operator('=', 'same_peer', shared, shared, refusal);
END
$$;

DROP PROCEDURE openbmp.define_operator;
