package io.ribwatch.rib.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PathExpressionTest {
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            _2_            ; 1 2 3     ; true  ; [[2]]
            _2_            ; 1 22 3    ; false ; [[2]]
            _3_            ; 1 {2,3}   ; true  ; [[3]]
            ^1_2$          ; 1 2       ; true  ; [[1], [2]]
            _(2|34)$       ; 1 34      ; true  ; [[2, 34]]
            ^1_|_5$        ; 4 5       ; true  ; [[1, 5]]
            ^1_|5          ; 4 55      ; true  ; []
            _12?_          ; 1         ; true  ; []
            ^(_1_)?2       ; 2         ; true  ; []
            _1(_)*2_       ; 12        ; true  ; []
            ^(\\d+_){2}3$  ; 1 2 3     ; true  ; []
            _1[2-4]_       ; 5 13      ; true  ; [[12, 13, 14]]
            _[12][05]$     ; 5 21      ; false ; [[10, 15, 20, 25]]
            _1[^2]_        ; 13        ; true  ; []
            _1[2 ]3_       ; 1 3       ; true  ; []
            _1\\d\\d_      ; 123       ; true  ; []
            ^$             ; ''        ; true  ; []
            """)
    void matchesAndNeedsOnlyWhatEveryMatchHas(String expression, String path, boolean matches, String needs) {
        assertThat(PathExpression.parse(expression).matches(path)).isEqualTo(matches);
        assertThat(PathExpression.parse(expression).needs()).hasToString(needs);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"(1)\\1", "(?=1)", "1**", "(1", "1)", "[9-1]", "1{65}", "(1{60}){60}", "_{25}", "AS1", "1|", "\\"
            })
    void refusesWhatIsOutsideTheSubset(String expression) {
        assertThatThrownBy(() -> PathExpression.parse(expression)).isInstanceOf(IllegalArgumentException.class);
    }
}
