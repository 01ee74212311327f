package io.ribwatch.wire.nlri;

import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import java.util.ArrayList;
import java.util.List;

/**
 * The routes of one NLRI field, read with or without path IDs.
 *
 * @param positions each route's place in the field, from 0, counting the skipped and the malformed ones
 * @param skipped NLRI of a kind that is not decoded
 * @param faults the cause for each NLRI that was malformed within its own length
 */
public record NlriList(List<Nlri> routes, List<Integer> positions, int skipped, List<String> faults) {
    public static final NlriList EMPTY = new NlriList(List.of(), List.of(), 0, List.of());

    /** @throws MalformedException if it cannot be told where one NLRI ends and the next starts */
    public static NlriList read(ByteReader in, NlriFormat format, boolean pathIds, boolean withdrawn)
            throws MalformedException {
        List<Nlri> routes = new ArrayList<>();
        List<Integer> positions = new ArrayList<>();
        List<String> faults = new ArrayList<>();
        int count = 0;
        for (; in.hasMore(); count++) {
            long pathId = pathIds ? in.u32() : 0;
            Nlri route = null;
            if (format instanceof FramedFormat framed) {
                ByteReader nlri = in.slice(framed.nextLength(in), "the NLRI");
                try {
                    route = format.read(nlri, pathId, withdrawn);
                } catch (MalformedException e) {
                    faults.add(e.getMessage());
                }
            } else {
                route = format.read(in, pathId, withdrawn);
            }
            if (route != null) {
                routes.add(route);
                positions.add(count);
            }
        }
        return new NlriList(routes, positions, count - routes.size() - faults.size(), faults);
    }

    public int size() {
        return routes.size() + skipped + faults.size();
    }
}
