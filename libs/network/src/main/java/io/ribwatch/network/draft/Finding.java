package io.ribwatch.network.draft;

import io.ribwatch.rpki.Role;
import org.jspecify.annotations.Nullable;

/**
 * What a session is to us, and why.
 *
 * @param role null if the views cannot decide
 * @param silent it has no routes, so it says nothing against the role of its AS's other sessions
 */
record Finding(@Nullable Role role, String reason, boolean silent) {
    static Finding of(Role role, String reason) {
        return new Finding(role, reason, false);
    }

    static Finding open(String reason) {
        return new Finding(null, reason, false);
    }

    @Override
    public String toString() {
        return (role == null ? "no role" : role) + ": " + reason + ".";
    }
}
