package io.ribwatch.api.database;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import io.vertx.core.json.JsonObject;
import io.vertx.core.json.jackson.VertxModule;
import io.vertx.mutiny.sqlclient.Row;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Makes a record of an answer from the columns that are named as its fields are in the API. A missing column is a fault,
 * and a JSON object that is null is empty. A native build keeps the constructors only of what a resource returns.
 */
public final class Records {
    private static final ObjectMapper JSON = JsonMapper.builder()
            .addModules(new VertxModule(), new JavaTimeModule())
            .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
            .enable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
            .withConfigOverride(Map.class, map -> map.setSetterInfo(JsonSetter.Value.forValueNulls(Nulls.AS_EMPTY)))
            .build();

    private Records() {}

    public static <T extends Record> Function<Row, T> of(Class<T> type) {
        return row -> read(row.toJson(), type);
    }

    public static <T extends Record> T read(JsonObject fields, Class<T> type) {
        return JSON.convertValue(fields, type);
    }

    /** From the JSON object in one column. */
    public static <T extends Record> @Nullable T orNull(Row row, String column, Class<T> type) {
        return row.getValue(column) instanceof JsonObject fields ? read(fields, type) : null;
    }
}
