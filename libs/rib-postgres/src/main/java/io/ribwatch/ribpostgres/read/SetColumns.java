package io.ribwatch.ribpostgres.read;

import static java.util.Objects.requireNonNull;

import io.vertx.core.json.JsonObject;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A row of {@code rib_attributes}. It travels as an array of texts, which costs both sides a third of what JSON does. */
public final class SetColumns {
    public enum Column {
        ID,
        ORIGIN_ASN,
        MED,
        LOCAL_PREF,
        AGGREGATOR_ASN,
        ATOMIC_AGGREGATE,
        ORIGIN,
        AS_PATH,
        NEXT_HOP,
        LINK_LOCAL_NEXT_HOP,
        AGGREGATOR_ADDRESS,
        ORIGINATOR_ID,
        CLUSTER_LIST,
        COMMUNITIES,
        LARGE_COMMUNITIES,
        EXTENDED_COMMUNITIES,
        OTHER
    }

    /** The array, from {@code rib_attributes a}. */
    static final String SELECT = """
            SELECT ARRAY[a.id::text, a.origin_asn::text, a.med::text, a.local_pref::text, a.aggregator_asn::text, a.atomic_aggregate::text,
                a.origin, a.as_path, host(a.next_hop), host(a.link_local_next_hop), host(a.aggregator_address), host(a.originator_id),
                a.cluster_list, a.communities, a.large_communities, a.extended_communities, a.other::text]
            FROM rib_attributes a""";

    private final @Nullable String[] texts;

    SetColumns(@Nullable String[] texts) {
        this.texts = texts;
    }

    public static SetColumns of(Map<Column, String> texts) {
        return new SetColumns(Stream.of(Column.values()).map(texts::get).toArray(String[]::new));
    }

    @SuppressWarnings("EnumOrdinal") // SELECT has the same order.
    public @Nullable String text(Column column) {
        return texts[column.ordinal()];
    }

    public @Nullable Long number(Column column) {
        String text = text(column);
        return text == null ? null : Long.valueOf(text);
    }

    public @Nullable String address(Column column) {
        String text = text(column);
        return text == null ? null : Columns.address(text);
    }

    public List<String> words(Column column) {
        String text = text(column);
        return text == null || text.isEmpty() ? List.of() : List.of(text.split(" ", -1));
    }

    public String asPath() {
        return requireNonNull(text(Column.AS_PATH));
    }

    /** The attributes that have no column. */
    public JsonObject other() {
        String text = text(Column.OTHER);
        return text == null ? new JsonObject() : new JsonObject(text);
    }
}
