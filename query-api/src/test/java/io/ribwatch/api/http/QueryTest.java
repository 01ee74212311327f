package io.ribwatch.api.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ribwatch.wire.bmp.View;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QueryTest {
    private static final List<Param> KNOWN = Endpoint.LIST_ROUTES.parameters();

    private static Query query(String encoded) {
        return Query.parse("/routes", encoded, KNOWN);
    }

    @Test
    void decodesAndTrimsValues() {
        assertThat(query("router=+a%26b;c%20&&limit=7").optional(Param.ROUTER, text -> text))
                .contains("a&b;c");
        assertThat(query(null).limit()).isEqualTo(100);
        assertThat(query("limit=10000").rows()).isEqualTo(10_001);
    }

    @ParameterizedTest
    @CsvSource({
        "prefx=1,Unknown parameter 'prefx'",
        "peer=1&peer=1,more than once",
        "peer=,empty",
        "peer,empty",
        "peer=+,empty",
        "router=a%00b,NUL",
        "router=%zz,percent-encoded",
        "limit=0,from 1 to 10000",
        "limit=10001,'limit'",
        "limit=99999999999999999999,'limit'"
    })
    void refuses(String encoded, String cause) {
        assertThatThrownBy(() -> query(encoded))
                .isInstanceOf(ProblemException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void aBadValueNamesItsParameterAndShowsAGoodOne() {
        assertThatThrownBy(() -> query("view=in").optional(Param.VIEW, View::parse))
                .hasMessageContainingAll("'view'", "view=in-pre");
    }

    @Test
    void aRelativeTimeIsTheSameMomentOnEveryPage() {
        Query first = query("at=-1h30m&limit=1");
        Query second = query("at=-1h30m&cursor="
                + first.page(List.of(1, 2), row -> row, Cursor::of).next());
        assertThat(second.cursor(cursor -> cursor.number(0))).contains(1);
        assertThat(second.required(Param.AT, Times::parse))
                .isEqualTo(first.required(Param.AT, Times::parse))
                .isBeforeOrEqualTo(Times.now().minusSeconds(5400));
    }

    @Test
    void theLastPageHasNoCursor() {
        assertThat(query("limit=2").page(List.of(1, 2), row -> row, Cursor::of))
                .isEqualTo(new Page<>(List.of(1, 2), null));
    }

    @Test
    void aCursorResumesItsOwnQueryWithAnyLimit() {
        Page<Integer> page = query("view=in-pre&peer=1&limit=2")
                .page(List.of(1, 2, 3), row -> row, row -> Cursor.of(row, "", Times.LAST));
        assertThat(page.items()).containsExactly(1, 2);
        Cursor cursor = query("peer=1&view=in-pre&cursor=" + page.next())
                .cursor(read -> read)
                .orElseThrow();
        assertThat(cursor.number(0)).isEqualTo(2);
        assertThat(cursor.text(1)).isEmpty();
        assertThat(cursor.time(2)).isEqualTo(Times.LAST);
    }

    @Test
    void aCursorThatIsDamagedOrFromAnotherQueryIsRefused() {
        String next = query("peer=1&limit=1")
                .page(List.of(12_345, 2), row -> row, Cursor::of)
                .next();
        for (String bad : List.of(
                "peer=2&cursor=" + next,
                "cursor=" + next,
                "peer=1&cursor=" + next.substring(0, next.length() - 2),
                "cursor=!",
                "cursor=AAAA")) {
            assertThatThrownBy(() -> query(bad).cursor(cursor -> cursor.number(0)))
                    .isInstanceOf(ProblemException.class)
                    .hasMessageContaining("'cursor'");
        }
    }
}
