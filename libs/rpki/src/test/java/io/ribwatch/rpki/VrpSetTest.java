package io.ribwatch.rpki;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.net.Prefix;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VrpSetTest {
    private static Vrp vrp(String prefix, int maxLength, long asn) {
        return new Vrp(Prefix.parse(prefix), maxLength, asn, "");
    }

    @ParameterizedTest
    @CsvSource({
        "10.0.0.0/16, 64500, VALID",
        "10.0.1.0/24, 64500, INVALID_LENGTH",
        "10.0.1.0/24, 4294967295, VALID",
        "10.0.0.0/16, 64501, INVALID_ORIGIN",
        "10.0.0.0/16, , INVALID_ORIGIN",
        "10.0.0.0/8, 64500, NOT_FOUND",
        "192.0.2.0/24, 0, INVALID_ORIGIN",
        "2001:db8::/32, 64500, INVALID_LENGTH",
        "::/0, 64500, VALID"
    })
    void validatesByRfc6811(String prefix, Long origin, Validity expected) {
        VrpSet set = VrpSet.of(List.of(
                vrp("10.0.0.0/16", 20, 64500),
                vrp("10.0.1.0/24", 24, 4294967295L),
                vrp("192.0.2.0/24", 24, 0),
                vrp("::/0", 0, 64500)));

        assertThat(set.validate(Prefix.parse(prefix), origin)).isEqualTo(expected);
    }

    @Test
    void lookupsAndDifferencesEqualAPlainSearch() {
        Random random = new Random(1);
        Supplier<Vrp> any = () -> {
            Prefix prefix =
                    new Prefix(new IpAddress(random.nextBoolean(), random.nextLong() << 56, 0), random.nextInt(9));
            return new Vrp(prefix, 8 + random.nextInt(2), random.nextInt(2), "");
        };
        for (int round = 0; round < 100; round++) {
            Set<Vrp> one = Stream.generate(any).limit(round).collect(Collectors.toSet());
            Set<Vrp> other = Stream.generate(any).limit(50).collect(Collectors.toSet());
            assertThat(VrpSet.of(one).without(VrpSet.of(other)))
                    .containsExactlyInAnyOrderElementsOf(
                            one.stream().filter(vrp -> !other.contains(vrp)).toList());
            for (Vrp probe : other) {
                assertThat(VrpSet.of(one).covering(probe.prefix()))
                        .containsExactlyInAnyOrderElementsOf(one.stream()
                                .filter(vrp -> probe.prefix().supernets().contains(vrp.prefix()))
                                .toList());
            }
        }
    }
}
