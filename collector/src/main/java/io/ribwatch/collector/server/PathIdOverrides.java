package io.ribwatch.collector.server;

import io.ribwatch.collector.SettingsCheck;
import io.ribwatch.wire.net.IpAddress;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The routers for which the operator has said whether routes carry ADD-PATH path IDs. */
record PathIdOverrides(Map<String, Boolean> byRouter) {
    static PathIdOverrides of(Set<String> always, Set<String> never) {
        Map<String, Boolean> byRouter = new HashMap<>();
        always.forEach(router -> byRouter.put(canonical(router), true));
        for (String router : never) {
            if (Objects.equals(byRouter.put(canonical(router), false), true)) {
                throw SettingsCheck.bad("add-path-never", router + " is in add-path-always too");
            }
        }
        return new PathIdOverrides(Map.copyOf(byRouter));
    }

    /** An IPv6 address has many spellings. */
    private static String canonical(String router) {
        return IpAddress.tryParse(router.strip()).map(IpAddress::toString).orElse(router.strip());
    }

    /** Null if nothing was said about this name or address. */
    @Nullable
    Boolean forRouter(String nameOrAddress) {
        return byRouter.get(nameOrAddress);
    }
}
