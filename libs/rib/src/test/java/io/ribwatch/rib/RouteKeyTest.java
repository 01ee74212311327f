package io.ribwatch.rib;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.wire.bgp.RouteDistinguisher;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RouteKeyTest {
    @ParameterizedTest
    @CsvSource({"0, false, 0, 0", "4294967295, false, 0, 4", "0, true, 0, 12", "7, false, 16, 20", "7, true, 16, 28"})
    void everyPartComesBackFromTheColumn(long pathId, boolean hasRd, int digestBytes, int columnBytes) {
        RouteDistinguisher rd = hasRd ? new RouteDistinguisher(-2) : null;
        byte[] digest = new byte[digestBytes];
        Arrays.fill(digest, (byte) 0xab);

        byte[] column = RouteKey.of(pathId, rd, digest).toBytes();

        assertThat(column).hasSize(columnBytes);
        RouteKey key = RouteKey.of(column);
        assertThat(key.pathId()).isEqualTo(pathId);
        assertThat(key.rd()).isEqualTo(rd);
        assertThat(key.digest()).isEqualTo(digest);
    }
}
