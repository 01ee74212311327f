package io.ribwatch.cli.token;

import io.ribwatch.command.Failure;
import io.ribwatch.command.database.DatabaseRows;
import io.ribwatch.command.database.DatabaseUrl;
import io.ribwatch.schema.ApiToken;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The API's tokens in the database. */
public record TokenStore(DatabaseUrl database) {
    private static final String USABLE = "revoked_at IS NULL AND (expires_at IS NULL OR expires_at > now())";
    private static final String LIST = """
        SELECT name, role,
               CASE WHEN revoked_at IS NOT NULL THEN 'revoked' WHEN expires_at <= now() THEN 'expired' ELSE 'active' END,
               to_char(created_at AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS"Z"'),
               coalesce(to_char(expires_at AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS"Z"'), 'never')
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
            ON CONFLICT DO NOTHING RETURNING id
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

    /** Each token's name, role, state, creation and expiry. */
    List<List<String>> list() {
        return run(LIST);
    }

    private int usable() {
        return Integer.parseInt(
                run("SELECT count(*) FROM api_token WHERE " + USABLE).get(0).get(0));
    }

    private List<List<String>> run(String sql, @Nullable String... values) {
        try (Connection connection = database.connect()) {
            return DatabaseRows.list(
                    connection,
                    sql,
                    result -> {
                        List<String> row = new ArrayList<>();
                        for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
                            row.add(result.getString(column));
                        }
                        return row;
                    },
                    values);
        } catch (SQLException e) {
            throw "42P01".equals(e.getSQLState())
                    ? new Failure("the database " + database
                            + " has no table for tokens yet; rib-writer creates it when it starts")
                    : new Failure("cannot use the database " + database, e);
        }
    }
}
