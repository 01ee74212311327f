package io.ribwatch.enrichment;

import java.util.Locale;

/** The kinds of outside data, each with its table. A reader gives its rows in the order of {@link #columns}. */
public enum Kind {
    AS_NAMES("AS names", "as_name", "asn", "asn, name, organization, country"),
    IRR("route objects", "irr_route", "prefix, origin_asn, registry", "prefix, origin_asn, registry, description"),
    PEERINGDB(
            "exchange ports",
            "exchange_peer",
            "id",
            "id, asn, ipv4, ipv6, route_server, speed_mbps, name, policy, policy_email, noc_email, "
                    + "exchange_id, exchange, city, country, region, lan_ipv4, lan_ipv6"),
    GEO("located prefixes", "geo_prefix", "prefix", "prefix, country, region, city, latitude, longitude, time_zone");

    final String entries;
    final String table;
    final String key;
    final String columns;

    Kind(String entries, String table, String key, String columns) {
        this.entries = entries;
        this.table = table;
        this.key = key;
        this.columns = columns;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
