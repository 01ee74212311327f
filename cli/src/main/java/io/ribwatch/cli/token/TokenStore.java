package io.ribwatch.cli.token;

import io.ribwatch.command.Failure;
import io.ribwatch.command.database.DatabaseUrl;
import io.ribwatch.schema.ApiToken;
import io.ribwatch.schema.Jdbc;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The API's tokens in the database. */
public record TokenStore(DatabaseUrl database) {
    /** Java and PostgreSQL read this format alike. */
    static final String ROW = "%-24s %-9s %-8s %-21s %s";

    private static final String USABLE = "revoked_at IS NULL AND (expires_at IS NULL OR expires_at > now())";
    private static final String LIST = """
        SELECT format(?, name, role,
               CASE WHEN revoked_at IS NOT NULL THEN 'revoked' WHEN expires_at <= now() THEN 'expired' ELSE 'active' END,
               to_char(created_at AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS"Z"'),
               coalesce(to_char(expires_at AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS"Z"'), 'never'))
        FROM api_token ORDER BY id
        """;

    /** Returns the token, which cannot be had again. */
    public String create(String name, String role, @Nullable Duration life) {
        if (usable() >= ApiToken.MAX_USABLE) {
            throw new Failure("there are " + ApiToken.MAX_USABLE + " active tokens, which is the most; revoke some");
        }
        String token = ApiToken.generate();
        if (run("""
            INSERT INTO api_token (name, role, hash, expires_at) VALUES (?, ?, ?, now() + ?::interval)
            ON CONFLICT (name) WHERE revoked_at IS NULL DO NOTHING RETURNING id
            """, name, role, ApiToken.hash(token), life == null ? null : life.toString())
                .isEmpty()) {
            throw new Failure("a token named '" + name + "' exists; revoke it, or choose another name");
        }
        return token;
    }

    /** An operator's token, unless any token can be used. */
    public Optional<String> createFirst() {
        if (usable() > 0) {
            return Optional.empty();
        }
        run("UPDATE api_token SET revoked_at = now() WHERE name = 'first' AND revoked_at IS NULL RETURNING id");
        return Optional.of(create("first", "operator", null));
    }

    void revoke(String name) {
        if (run("UPDATE api_token SET revoked_at = now() WHERE name = ? AND revoked_at IS NULL RETURNING id", name)
                .isEmpty()) {
            throw new Failure("there is no such token to revoke; 'ribwatch token list' shows the names");
        }
    }

    /** A line for each token, with its name, role, state, creation and expiry. */
    List<String> list() {
        return run(LIST, ROW);
    }

    private int usable() {
        return Integer.parseInt(
                run("SELECT count(*) FROM api_token WHERE " + USABLE).get(0));
    }

    /** Each statement gives one column. */
    private List<String> run(String statement, @Nullable Object... values) {
        try (Jdbc sql = database.open()) {
            return sql.texts(statement, values);
        } catch (SQLException e) {
            throw database.unusable(e);
        }
    }
}
