package io.ribwatch.api.routes;

import io.ribwatch.wire.attribute.AsPath;
import java.util.ArrayList;
import java.util.List;

/** An AS path as JSON arrays, in which a nested array is a set. */
record PathJson(List<Object> asPath, List<Object> confederationPath) {
    static PathJson of(String text) {
        List<Object> outside = new ArrayList<>();
        List<Object> inside = new ArrayList<>();
        for (AsPath.Segment segment : AsPath.parse(text).segments()) {
            List<Object> path = segment.kind().isConfederation() ? inside : outside;
            if (segment.kind().isSet()) {
                path.add(segment.asns());
            } else {
                path.addAll(segment.asns());
            }
        }
        return new PathJson(outside, inside);
    }
}
