package io.ribwatch.api.routes;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.api.http.Endpoint;
import io.ribwatch.api.http.Param;
import io.ribwatch.routefilter.RouteFilters;
import org.junit.jupiter.api.Test;

class FiltersTest {
    @Test
    void aCustomAlertRuleTakesEveryFilterOfTheRoutes() {
        assertThat(Endpoint.LIST_ROUTES.parameters())
                .map(Param::toString)
                .filteredOn(name -> !RouteFilters.NAMES.contains(name))
                .containsExactlyInAnyOrder("at", "limit", "cursor");
    }
}
