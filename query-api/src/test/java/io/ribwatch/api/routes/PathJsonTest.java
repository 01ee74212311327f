package io.ribwatch.api.routes;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class PathJsonTest {
    @Test
    void aSetIsANestedArray() {
        assertThat(PathJson.of("64501 4200000000 {64511,64512}").asPath())
                .containsExactly(64501L, 4_200_000_000L, List.of(64511L, 64512L));
    }

    @Test
    void confederationSegmentsAreKeptApart() {
        assertThat(PathJson.of("(65001 65002) [65003,65004] 64501"))
                .isEqualTo(new PathJson(List.of(64501L), List.of(65001L, 65002L, List.of(65003L, 65004L))));
    }

    @Test
    void anEmptyPathIsAnEmptyArray() {
        assertThat(PathJson.of("")).isEqualTo(new PathJson(List.of(), List.of()));
    }
}
