package io.ribwatch.wire.attribute;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.samples.Wire;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AsPathTest {
    @Test
    void everyKindOfSegmentIsReadAndPrinted() throws Exception {
        AsPath path = AsPath.read(Wire.reader("0301fde9 0402fdeafdeb 0202fbf5fbfe 0102fbfffc00"), 2);
        assertThat(path).hasToString("(65001) [65002,65003] 64501 64510 {64511,64512}");
        assertThat(AsPath.parse(path.toString())).isEqualTo(path);
        assertThat(AsPath.read(Wire.reader("0201ffffffff"), 4)).hasToString("4294967295");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"1 2|2", "{1,2} 3|3", "1 {2}|", "''|64500", "(65001)|64500"})
    void origin(String path, Long origin) {
        assertThat(AsPath.parse(path).origin(64500L)).isEqualTo(origin);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1 23456 3         | 70000 3     | 1 70000 3
            23456             | 1 70000     | 23456
            (65001) 23456     | (9) 70000   | (65001) 70000
            1 23456 {23456,4} | 70000 {7,4} | 1 70000 {7,4}
            """)
    void as4PathReplacesTheTail(String path, String as4Path, String merged) {
        assertThat(AsPath.parse(path).merge(AsPath.parse(as4Path))).hasToString(merged);
    }

    @ParameterizedTest
    @ValueSource(strings = {"0200", "0501 00000001", "0202 00000001", "0201 00000001 02"})
    void malformed(String bytes) {
        assertThatThrownBy(() -> AsPath.read(Wire.reader(bytes), 4)).isInstanceOf(MalformedException.class);
    }
}
