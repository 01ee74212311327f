package io.ribwatch.enrichment;

/**
 * What one run replaces.
 *
 * @param registry in capitals, and empty unless the kind is IRR
 */
public record DataSet(Kind kind, String registry) {
    public static DataSet of(Kind kind) {
        return new DataSet(kind, "");
    }

    Format format() {
        return switch (kind) {
            case AS_NAMES -> new Mmdb(MmdbRecord::addAsName, AsNameList::read);
            case IRR -> new RpslDump(registry);
            case PEERINGDB -> new PeeringDb();
            case GEO -> new Mmdb(MmdbRecord::addLocation, DbIpCsv::read);
        };
    }

    @Override
    public String toString() {
        return (kind + " " + registry).strip();
    }
}
