package io.ribwatch.simulator.demo;

/** What a neighbour is to the ISP. */
enum Relation {
    TRANSIT(100, "0901 03", "0901 00"),
    PEER(150, "0901 04", "0901 04"),
    CUSTOMER(200, "0901 00", "0901 03"),
    /** A distant network that sends back how it sees the ISP's prefixes. Its routes are never used. */
    OUTSIDE_VIEW(0, "0901 03", "0901 00"),
    INTERNAL(100, "", "");

    final int localPref;
    /** The role capabilities of RFC 9234, in hex. */
    final String ownRole;

    final String neighborRole;

    Relation(int localPref, String ownRole, String neighborRole) {
        this.localPref = localPref;
        this.ownRole = ownRole;
        this.neighborRole = neighborRole;
    }

    /** It gets the routes of the ISP and its customers, and the router reports them. */
    boolean hasExportPolicy() {
        return this == TRANSIT || this == PEER;
    }

    boolean hasImportPolicy() {
        return this != OUTSIDE_VIEW && this != INTERNAL;
    }
}
