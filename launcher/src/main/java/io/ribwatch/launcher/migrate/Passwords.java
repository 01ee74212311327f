package io.ribwatch.launcher.migrate;

import io.ribwatch.command.Failure;
import io.ribwatch.command.database.DatabaseUrl;
import io.ribwatch.schema.Jdbc;
import io.ribwatch.schema.Login;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.postgresql.util.PasswordUtil;

/** The passwords of some logins, from a folder with a file of each one's name. */
public final class Passwords {
    public static final Passwords NONE = new Passwords(Path.of(""), Map.of());

    private final Path folder;
    private final Map<Login, String> byLogin;

    private Passwords(Path folder, Map<Login, String> byLogin) {
        this.folder = folder;
        this.byLogin = byLogin;
    }

    public static Passwords read(Path folder) {
        Map<Login, String> byLogin = new EnumMap<>(Login.class);
        for (Login login : Login.values()) {
            Path file = folder.resolve(login.role());
            if (!Files.notExists(file)) {
                byLogin.put(login, password(file));
            }
        }
        if (byLogin.isEmpty()) {
            throw new Failure(folder + " has no file with the name of a login, such as " + Login.WRITER.role());
        }
        return new Passwords(folder, byLogin);
    }

    private static String password(Path file) {
        try {
            String password = Files.readString(file).replaceFirst("\\r?\\n\\z", "");
            if (password.isEmpty()) {
                throw new Failure("the password file " + file + " is empty");
            }
            return password;
        } catch (IOException e) {
            throw new Failure("cannot read the password file " + file, e);
        }
    }

    /** The same database, for that login. */
    public DatabaseUrl as(Login login, DatabaseUrl database) {
        String password = byLogin.get(login);
        if (password == null) {
            throw new Failure("the password file " + folder.resolve(login.role()) + " is missing");
        }
        return new DatabaseUrl(database.server(), database.database(), login.role(), password, database.parameters());
    }

    /** Sets all or none, and returns the roles. The server, and so its log, sees only SCRAM verifiers. */
    List<String> set(DatabaseUrl owner) {
        if (byLogin.isEmpty()) {
            return List.of();
        }
        try (Jdbc sql = owner.open()) {
            sql.connection().setAutoCommit(false);
            for (Map.Entry<Login, String> entry : byLogin.entrySet()) {
                sql.script("ALTER ROLE " + entry.getKey().role() + " LOGIN PASSWORD '"
                        + PasswordUtil.encodeScramSha256(entry.getValue().toCharArray()) + "'");
            }
            sql.connection().commit();
        } catch (SQLException e) {
            throw new Failure(
                    "the schema is current, but " + owner.user()
                            + " cannot set the passwords (see docs/database-roles.md)",
                    e);
        }
        return byLogin.keySet().stream().map(Login::role).toList();
    }
}
