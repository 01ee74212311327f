package io.ribwatch.collector.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Set;
import org.junit.jupiter.api.Test;

class PathIdOverridesTest {
    @Test
    void anAddressMatchesHoweverItIsSpelled() {
        PathIdOverrides overrides = PathIdOverrides.of(Set.of("2001:DB8:0::1"), Set.of(" edge1"));
        assertThat(overrides.forRouter("2001:db8::1")).isTrue();
        assertThat(overrides.forRouter("edge1")).isFalse();
        assertThat(overrides.forRouter("edge2")).isNull();
    }

    @Test
    void aRouterCannotBeInBothLists() {
        assertThatThrownBy(() -> PathIdOverrides.of(Set.of("edge1"), Set.of("edge1")))
                .hasMessageContaining("edge1 is in add-path-always too");
    }
}
