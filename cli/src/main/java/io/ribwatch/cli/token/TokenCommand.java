package io.ribwatch.cli.token;

import static java.util.Objects.requireNonNull;

import io.ribwatch.command.database.DatabaseOptions;
import io.ribwatch.settings.Durations;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "token", description = "Creates, lists and revokes API tokens.")
public final class TokenCommand {
    private static final Duration LONGEST_LIFE = Duration.ofDays(99_999);

    @Spec
    private @Nullable CommandSpec spec;

    @Command(name = "create", description = "Prints a new token. Only its hash is stored.")
    void create(
            @Parameters(paramLabel = "NAME", description = "Who or what uses it.") String name,
            @Option(names = "--role", paramLabel = "ROLE", defaultValue = "viewer", description = "viewer or operator.")
                    String role,
            @Option(
                            names = "--expires",
                            paramLabel = "AFTER",
                            description = "Such as 90d, 12h, 30m or 10s. By default, never.")
                    @Nullable
                    String expires,
            @Mixin DatabaseOptions place)
            throws IOException {
        if (!name.matches("\\w[\\w.@-]{0,63}")) {
            throw usage("a name has 1 to 64 letters, digits and signs from _.@-, such as grafana");
        }
        if (!List.of("viewer", "operator").contains(role)) {
            throw usage("--role is viewer or operator");
        }
        Duration life = expires == null ? null : life(expires);
        System.out.println(new TokenStore(place.url()).create(name, role, life));
    }

    @Command(name = "list", description = "Lists the tokens, without their secrets.")
    void list(@Mixin DatabaseOptions place) throws IOException {
        List<String> tokens = new TokenStore(place.url()).list();
        System.out.println(TokenStore.ROW.formatted("NAME", "ROLE", "STATE", "CREATED", "EXPIRES"));
        tokens.forEach(System.out::println);
    }

    @Command(name = "revoke", description = "Ends a token within seconds.")
    void revoke(
            @Parameters(paramLabel = "NAME", description = "The token's name.") String name,
            @Mixin DatabaseOptions place)
            throws IOException {
        new TokenStore(place.url()).revoke(name);
        System.out.println("revoked " + name);
    }

    private Duration life(String text) {
        try {
            Duration life = Durations.parse(text, LONGEST_LIFE);
            if (life.toSeconds() < 1) {
                throw usage("--expires must be at least 1s");
            }
            return life;
        } catch (IllegalArgumentException e) {
            throw usage("--expires: " + e.getMessage());
        }
    }

    private ParameterException usage(String message) {
        return new ParameterException(requireNonNull(spec).commandLine(), message);
    }
}
