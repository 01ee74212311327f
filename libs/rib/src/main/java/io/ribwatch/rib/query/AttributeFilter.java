package io.ribwatch.rib.query;

import io.ribwatch.wire.net.IpAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a route's attributes must say. What is null or empty lets every route pass.
 *
 * @param communities of any kind, in the text that routes show. A route needs all of them
 * @param nextHop the global or the link-local one
 * @param rpki the state of its origin: valid, invalid or not-found
 */
public record AttributeFilter(
        @Nullable Long origin,
        @Nullable PathExpression path,
        List<String> communities,
        @Nullable IpAddress nextHop,
        @Nullable String rpki) {

    public static final AttributeFilter ALL = new AttributeFilter(null, null, List.of(), null, null);
}
