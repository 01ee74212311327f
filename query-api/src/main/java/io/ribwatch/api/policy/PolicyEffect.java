package io.ribwatch.api.policy;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.ribwatch.api.history.Difference;
import io.ribwatch.api.routes.Attributes;
import io.ribwatch.api.routes.RouteName;
import io.ribwatch.api.tables.TableName;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** What policy did to one route. The table is the one before policy. */
public record PolicyEffect(
        @Schema(enumeration = {"dropped", "changed", "added"})
        String change,

        @JsonUnwrapped TableName table,
        @JsonUnwrapped RouteName name,
        @Nullable Attributes before,
        @Nullable Attributes after) {

    static PolicyEffect of(Difference difference) {
        return new PolicyEffect(
                difference.before() == null ? "added" : difference.after() == null ? "dropped" : "changed",
                difference.table(),
                difference.name(),
                difference.before(),
                difference.after());
    }
}
