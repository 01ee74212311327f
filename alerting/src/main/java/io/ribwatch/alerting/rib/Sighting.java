package io.ribwatch.alerting.rib;

import io.ribwatch.network.Session;
import io.ribwatch.wire.bmp.View;
import io.ribwatch.wire.net.Prefix;
import io.vertx.core.json.JsonObject;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A unicast route in a table.
 *
 * @param time when it appeared, in microseconds
 */
public record Sighting(Table table, Prefix prefix, Attributes attributes, long time) {
    public static Map<Prefix, List<Sighting>> byPrefix(Collection<Sighting> routes) {
        return routes.stream().collect(Collectors.groupingBy(Sighting::prefix, TreeMap::new, Collectors.toList()));
    }

    public Session session() {
        return table.session();
    }

    public View view() {
        return table.view();
    }

    public @Nullable Long origin() {
        return attributes.origin();
    }

    public boolean isFrom(Set<Long> origins) {
        return attributes.origin() != null && origins.contains(attributes.origin());
    }

    /** Whether a neighbour of ours sent it to this very router. */
    public boolean isExternal() {
        return !table.isOutbound()
                && session().kind() == Session.Kind.EXTERNAL
                && session().isExternal(attributes.path());
    }

    public boolean isSeenOutside() {
        return session().kind() == Session.Kind.OUTSIDE;
    }

    public boolean hasOriginOf(Sighting other) {
        return Objects.equals(origin(), other.origin());
    }

    public boolean hasPathOf(Sighting other) {
        return hasOriginOf(other) && attributes.outside().equals(other.attributes.outside());
    }

    /** Whether it is known to have appeared after a moment. */
    public boolean isNewSince(long moment) {
        return time > moment && (isSeenOutside() || !table.wasDumping(time));
    }

    public String pathText() {
        return attributes.path().segments().isEmpty() ? "an empty path" : "path " + attributes.path();
    }

    public JsonObject toJson() {
        JsonObject json = new JsonObject()
                .put("router", session().router())
                .put("peer", session().peer().address().toString())
                .put("view", view().toString())
                .put("as_path", attributes.path().toString());
        return session().entry().name() == null
                ? json
                : json.put("neighbor", session().entry().name());
    }
}
