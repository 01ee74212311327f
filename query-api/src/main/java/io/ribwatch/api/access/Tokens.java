package io.ribwatch.api.access;

import io.ribwatch.api.database.Writes;
import io.ribwatch.api.http.ProblemException;
import io.ribwatch.ribpostgres.read.Arguments;
import io.ribwatch.schema.ApiToken;
import io.smallrye.mutiny.vertx.UniHelper;
import io.vertx.core.Future;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Checks API tokens against a copy of all usable hashes, so that wrong guesses cannot load the database. */
@Singleton
final class Tokens {
    private static final Duration REVOCATION_DELAY = Duration.ofSeconds(2);
    private static final Duration CREATION_DELAY = Duration.ofMillis(100);
    private static final String USABLE = """
        SELECT hash, name, role FROM api_token
        WHERE revoked_at IS NULL AND (expires_at IS NULL OR expires_at > now()) ORDER BY id LIMIT :most
        """;

    private final Refreshed<Map<String, Caller>> byHash;

    Tokens(Writes primary) {
        byHash = new Refreshed<>(() -> UniHelper.toFuture(primary.commit(
                        USABLE, new Arguments().with("most", ApiToken.MAX_USABLE), row -> row)
                .map(rows -> rows.stream().collect(Collectors.toMap(row -> row.getString("hash"), Tokens::caller)))));
    }

    private static Caller caller(Row row) {
        return new Caller(
                row.getString("name"), Role.valueOf(row.getString("role").toUpperCase(Locale.ROOT)), Caller.TOKEN);
    }

    Future<Caller> verify(String token) {
        String hash = ApiToken.hash(token);
        return byHash.notOlderThan(REVOCATION_DELAY)
                .compose(known ->
                        known.containsKey(hash) ? Future.succeededFuture(known) : byHash.notOlderThan(CREATION_DELAY))
                .map(known -> Optional.ofNullable(known.get(hash))
                        .orElseThrow(() -> ProblemException.of(
                                401,
                                "The token is unknown, expired or revoked. 'ribwatch token create' makes a new one.")));
    }
}
