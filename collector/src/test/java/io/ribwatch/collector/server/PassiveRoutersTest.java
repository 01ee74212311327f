package io.ribwatch.collector.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PassiveRoutersTest {
    @Test
    void eachRouterIsAnAddressAndAPortAndIsListedOnce() {
        assertThat(PassiveRouters.parse(List.of("192.0.2.1:5000", " [2001:DB8::1]:1790")))
                .map(router -> router.host() + " " + router.port())
                .containsExactly("192.0.2.1 5000", "2001:db8::1 1790");
        assertThatThrownBy(() -> PassiveRouters.parse(List.of("[2001:db8::1]:1", "[2001:db8:0::1]:1")))
                .hasMessageContaining("is listed twice");
    }

    @ParameterizedTest
    @ValueSource(strings = {"192.0.2.1", "192.0.2.1:0", "192.0.2.1:65536", "0.0.0.0:1", "edge1:5000", "2001:db8::1:50"})
    void anythingElseIsNamed(String entry) {
        assertThatThrownBy(() -> PassiveRouters.parse(List.of(entry)))
                .hasMessageContaining("connect-to: '" + entry + "' is not ADDRESS:PORT");
    }
}
