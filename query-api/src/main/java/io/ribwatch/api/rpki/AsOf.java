package io.ribwatch.api.rpki;

import static java.util.Objects.requireNonNullElse;

import io.ribwatch.api.database.Database;
import io.ribwatch.api.database.Retention;
import io.ribwatch.api.http.Param;
import io.ribwatch.api.http.Query;
import io.ribwatch.api.http.Times;
import io.ribwatch.api.verdicts.Verdicts;
import io.ribwatch.ribpostgres.read.Arguments;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The {@code at} of a question about the RPKI. Null is the present. */
record AsOf(@Nullable Instant at) {
    static AsOf of(Query query) {
        return new AsOf(query.orNull(Param.AT, text -> Times.parsePast(text, Times.now())));
    }

    /** The condition that the VRP or ASPA {@code v} was in the set. No index on time may serve it. */
    String held() {
        return at == null ? "v.until = 'infinity'" : "(v.since <= :moment AND v.until > :moment) IS TRUE";
    }

    /** Runs a statement with this as its {@code :moment}, unless that is no longer retained. */
    <T> Uni<List<T>> list(Database database, String sql, Arguments arguments, Function<Row, T> reader) {
        Arguments all = new Arguments().with(arguments).with("moment", requireNonNullElse(at, Verdicts.PRESENT));
        return database.read(snapshot ->
                Retention.HISTORY.require(snapshot, Param.AT, at).chain(() -> snapshot.list(sql, all, reader)));
    }
}
