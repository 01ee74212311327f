package io.ribwatch.ribpostgres.write;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RouteBlockTest {
    private static final int FIRST = 5 * RouteBlock.SIZE;
    private static final int LAST = FIRST + RouteBlock.SIZE - 1;

    private record Route(long set, long since, int generation, boolean hasDetail) {}

    private final RouteBlock block = new RouteBlock(1, 5);

    @Test
    void theRoutesOfOneUpdateShareAVersion() {
        block.put(FIRST, 700, 1000, 1, false);
        block.put(FIRST + 1, 701, 1000, 1, false);
        block.put(LAST, 700, 1000, 1, true);

        assertThat(block.changed).isTrue();
        assertThat(block.versions()).isEqualTo(2);
        assertThat(block.slots()).hasSize(64).startsWith(1, 2, 0).endsWith(0, (byte) (128 + 1));
    }

    @Test
    void aVersionGoesWithItsLastRoute() {
        block.put(FIRST, 700, 1000, 1, true);
        block.put(FIRST + 1, 700, 1000, 1, false);
        block.put(LAST, 701, 2000, 1, true);

        block.remove(FIRST);
        block.compact();
        assertThat(block.versions()).isEqualTo(2);
        assertThat(block.hasDetail(FIRST)).isFalse();

        block.remove(FIRST + 1);
        block.compact();
        assertThat(block.versions()).isOne();
        assertThat(routes()).isEqualTo(Map.of(LAST, new Route(701, 2000, 1, true)));

        block.remove(LAST);
        block.compact();
        assertThat(block.versions()).isZero();
    }

    @Test
    void oneTransactionMayBringMoreVersionsThanASlotCanName() {
        Random random = new Random(1);
        Map<Integer, Route> expected = new HashMap<>();
        for (int change = 0; change < 5000; change++) {
            int destination = FIRST + random.nextInt(RouteBlock.SIZE);
            if (random.nextInt(10) == 0) {
                block.remove(destination);
                expected.remove(destination);
            } else {
                Route route =
                        new Route(random.nextInt(20), random.nextInt(20), random.nextInt(3), random.nextBoolean());
                block.put(destination, route.set, route.since, route.generation, route.hasDetail);
                expected.put(destination, route);
            }
            assertThat(routes()).isEqualTo(expected);
        }
    }

    @Test
    void itReadsARowAsPostgresqlSendsIt() {
        ByteBuffer row = ByteBuffer.allocate(256);
        row.put(0, (byte) 2).put(63, (byte) (128 + 1)).position(64);
        arrayOfTwo(row, 20).putInt(8).putLong(700).putInt(8).putLong(1L << 40);
        arrayOfTwo(row, 20).putInt(8).putLong(1000).putInt(8).putLong(2000);
        arrayOfTwo(row, 23).putInt(4).putInt(3).putInt(4).putInt(-4);

        block.read("(0,1)", row.flip());

        assertThat(block.address).isEqualTo("(0,1)");
        assertThat(block.changed).isFalse();
        assertThat(routes())
                .isEqualTo(Map.of(FIRST, new Route(1L << 40, 2000, -4, false), LAST, new Route(700, 1000, 3, true)));
        block.put(FIRST + 1, 700, 1000, 3, false);
        assertThat(block.versions()).isEqualTo(2);
    }

    /** The header: dimensions, whether there are nulls, the type's OID, the length and the lower bound. */
    private static ByteBuffer arrayOfTwo(ByteBuffer row, int type) {
        return row.putInt(1).putInt(0).putInt(type).putInt(2).putInt(1);
    }

    private Map<Integer, Route> routes() {
        Map<Integer, Route> routes = new HashMap<>();
        for (int destination = FIRST; destination <= LAST; destination++) {
            int version = block.version(destination);
            if (version >= 0) {
                routes.put(
                        destination,
                        new Route(
                                block.attributes(version),
                                block.since(version),
                                block.generation(version),
                                block.hasDetail(destination)));
            }
        }
        return routes;
    }
}
