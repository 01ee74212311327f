package io.ribwatch.wire.attribute;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TypedCommunityTest {
    @ParameterizedTest
    @CsvSource({
        "64500:0100,64500:100",
        "NO-EXPORT,65535:65281",
        "llgr-stale,65535:6",
        "4200000000:1:2,4200000000:1:2",
        "RT:192.0.2.1:5,target:192.0.2.1:5",
        "soo:1:2,origin:1:2",
        "0x030C000000000008,0x030c000000000008"
    })
    void becomeTheStoredText(String typed, String stored) {
        assertThat(TypedCommunity.parse(typed)).isEqualTo(stored);
    }

    @ParameterizedTest
    @ValueSource(strings = {"64500", "70000:1", "1:2:3:4", "target:x", "1:2 3:4", "noexport"})
    void whatNoRouteCanCarryIsRefused(String typed) {
        assertThatThrownBy(() -> TypedCommunity.parse(typed)).isInstanceOf(IllegalArgumentException.class);
    }
}
