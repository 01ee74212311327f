package io.ribwatch.rpki;

import java.util.Arrays;
import java.util.Collection;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a neighbour is to us, in the words of RFC 9234. */
public enum Role {
    PROVIDER,
    ROUTE_SERVER,
    ROUTE_SERVER_CLIENT,
    CUSTOMER,
    PEER;

    private static final String CAPABILITY = "role ";

    /** @throws IllegalArgumentException if no role has that name */
    public static Role parse(String text) {
        return Stream.of(values())
                .filter(role -> role.toString().equalsIgnoreCase(text.strip()))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "'" + text + "' is not a role; use one of " + Arrays.toString(values())));
    }

    /** From the capabilities in a peer's session: its own word, or else the counterpart of ours. */
    public static Optional<Role> negotiated(Collection<String> sent, Collection<String> received) {
        return declared(received).or(() -> declared(sent).map(Role::counterpart));
    }

    /** A route server may leave itself out of a path, and a peer of unknown role may be one. */
    public static boolean addsItsAs(@Nullable Role role) {
        return role != null && role != ROUTE_SERVER;
    }

    private static Optional<Role> declared(Collection<String> capabilities) {
        return Stream.of(values())
                .filter(role -> capabilities.contains(CAPABILITY + role))
                .findFirst();
    }

    private Role counterpart() {
        return switch (this) {
            case PROVIDER -> CUSTOMER;
            case CUSTOMER -> PROVIDER;
            case ROUTE_SERVER -> ROUTE_SERVER_CLIENT;
            case ROUTE_SERVER_CLIENT -> ROUTE_SERVER;
            case PEER -> PEER;
        };
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
