package io.ribwatch.api;

import io.quarkus.test.common.QuarkusTestResource;
import io.quarkus.test.common.ResourceArg;
import io.ribwatch.testing.ServiceServers;

/** Quarkus finds this, and gives every {@code @QuarkusTest} of the module its servers. */
@QuarkusTestResource(value = ServiceServers.class, initArgs = @ResourceArg(name = "login", value = "api"))
public final class WithServers {
    private WithServers() {}
}
