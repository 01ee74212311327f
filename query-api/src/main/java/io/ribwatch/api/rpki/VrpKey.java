package io.ribwatch.api.rpki;

import io.ribwatch.api.http.Cursor;
import io.ribwatch.rib.query.PrefixMatch;
import io.ribwatch.ribpostgres.read.Arguments;
import io.ribwatch.rpki.Asn;
import io.ribwatch.wire.net.Prefix;

/** What tells a VRP from the others of a set, which is also its place in a list. */
record VrpKey(String prefix, long asn, int maxLength) {
    /** Every VRP sorts after this. */
    static final VrpKey BEFORE_ALL = new VrpKey(PrefixMatch.FIRST.toString(), -1, 0);

    /** Reads a cursor's first three fields. */
    static VrpKey of(Cursor cursor) {
        return new VrpKey(Prefix.parse(cursor.text(0)).toString(), Asn.parse(cursor.text(1)), cursor.number(2));
    }

    Arguments asLast() {
        return new Arguments().with("last_prefix", prefix).with("last_asn", asn).with("last_length", maxLength);
    }
}
