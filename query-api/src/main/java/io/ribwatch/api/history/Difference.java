package io.ribwatch.api.history;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.ribwatch.api.database.Sql;
import io.ribwatch.api.routes.Attributes;
import io.ribwatch.api.routes.Position;
import io.ribwatch.api.routes.RouteName;
import io.ribwatch.api.tables.TableName;
import io.ribwatch.api.verdicts.Subject;
import io.ribwatch.api.verdicts.Verdicts;
import io.vertx.mutiny.sqlclient.Row;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Two versions of one route. A version is null if the route was not in its table. */
@RegisterForReflection
public record Difference(
        @Schema(enumeration = {"announce", "update", "withdraw"})
        String change,

        @JsonUnwrapped TableName table,
        @JsonUnwrapped RouteName name,
        @Nullable Attributes before,
        @Nullable Attributes after) {
    private static final String SELECT = """
      SELECT page.table_id, page.prefix::text AS prefix_text, encode(page.key, 'hex') AS key_hex, {more} name.*,
             page.old_attributes, page.old_detail, page.new_attributes, page.new_detail,
             (SELECT to_json(a) FROM attribute_set a WHERE a.id = page.old_attributes) AS old_set,
             (SELECT to_json(a) FROM attribute_set a WHERE a.id = page.new_attributes) AS new_set
      FROM ({page}) page
      {name}
      ORDER BY {order}
      """;

    /** Adds what {@link #of} reads to a page with the columns of route_history. */
    public static String select(String page, List<String> moreColumns, String order) {
        return Sql.fill(
                SELECT,
                Map.of(
                        "page",
                        page,
                        "more",
                        moreColumns.stream()
                                .map(column -> "page." + column + ", ")
                                .collect(Collectors.joining()),
                        "name",
                        TableName.JOIN,
                        "order",
                        order));
    }

    /** The row's versions, each with the moment whose RPKI judges it. */
    public static Stream<Subject> subjects(Row row, Instant from, Instant to) {
        return Stream.concat(Subject.of(row, "old_", from).stream(), Subject.of(row, "new_", to).stream());
    }

    public static Difference of(Row row, Verdicts verdicts, Instant from, Instant to) {
        Attributes before = row.getValue("old_attributes") == null
                ? null
                : Attributes.of(row, "old_", verdicts.on(row, "old_", from));
        Attributes after = row.getValue("new_attributes") == null
                ? null
                : Attributes.of(row, "new_", verdicts.on(row, "new_", to));
        return new Difference(
                before == null ? "announce" : after == null ? "withdraw" : "update",
                TableName.of(row),
                RouteName.of(Position.of(row)),
                before,
                after);
    }
}
