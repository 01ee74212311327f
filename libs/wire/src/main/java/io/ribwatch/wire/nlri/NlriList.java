package io.ribwatch.wire.nlri;

import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import java.util.ArrayList;
import java.util.List;

/**
 * The routes of one NLRI field, read with or without path IDs.
 *
 * @param positions each route's place in the field, from 0, counting the skipped ones
 * @param skipped NLRI of a kind that is not decoded
 */
public record NlriList(List<Nlri> routes, List<Integer> positions, int skipped) {
    public static final NlriList EMPTY = new NlriList(List.of(), List.of(), 0);

    public static NlriList read(ByteReader in, NlriFormat format, boolean pathIds, boolean withdrawn)
            throws MalformedException {
        List<Nlri> routes = new ArrayList<>();
        List<Integer> positions = new ArrayList<>();
        int count = 0;
        for (; in.hasMore(); count++) {
            Nlri route = format.read(in, pathIds ? in.u32() : 0, withdrawn);
            if (route != null) {
                routes.add(route);
                positions.add(count);
            }
        }
        return new NlriList(routes, positions, count - routes.size());
    }

    public int size() {
        return routes.size() + skipped;
    }
}
