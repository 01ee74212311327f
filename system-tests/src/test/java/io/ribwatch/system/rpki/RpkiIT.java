package io.ribwatch.system.rpki;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.system.stack.OwnStack;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Router;
import io.ribwatch.wire.bmp.BmpWriter;
import java.io.IOException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.ClassOrderer;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestClassOrder;

/** The stories share one stack, and run from the smallest set to the largest. Each can also run alone. */
@TestClassOrder(ClassOrderer.OrderAnnotation.class)
@OwnStack
@Order(6)
class RpkiIT {
    private static RpkiStack rpki;

    @BeforeAll
    static void start() throws IOException {
        rpki = RpkiStack.start();
    }

    @AfterAll
    static void stop() {
        rpki.close();
    }

    @Test
    void withoutDataThereIsNoVerdict() throws Exception {
        Api api = rpki.stack().api;
        BmpWriter peer = BmpWriter.peer("198.51.100.1", 64501);
        try (Router router = rpki.stack().router("no-data")) {
            router.up(peer).announce(peer, 64510, "10.0.0.0/16").endOfRib(peer);
            api.awaitTables("no-data", "198.51.100.1 in-pre ipv4-unicast synced 1");

            assertThat(api.fields("/routes?router=no-data", "rpki", "aspa")).containsExactly("null null");
            assertThat(api.list("/routes?rpki=not-found")).isEmpty();
            assertThat(api.list("/rpki/changes")).isEmpty();
            assertThat(Api.line(api.get("/rpki/validity?prefix=10.0.0.0/16&asn=64510"), "state", "vrps"))
                    .isEqualTo("null []");
            assertThat(Api.line(api.get("/rpki/summary"), "totals", "uncounted_tables"))
                    .isEqualTo("null 1");
            api.expect(409, "/rpki/what-if?prefix=10.0.0.0/16&asn=64510");
        }
    }

    @Nested
    @Order(1)
    class RoaChanges extends RoaChangeStory {
        RoaChanges() {
            super(rpki);
        }
    }

    @Nested
    @Order(2)
    class Lookups extends LookupStory {
        Lookups() {
            super(rpki);
        }
    }

    @Nested
    @Order(3)
    class Paths extends AspaStory {
        Paths() {
            super(rpki);
        }
    }

    @Nested
    @Order(4)
    class Counts extends CountStory {
        Counts() {
            super(rpki);
        }
    }

    @Nested
    @Order(5)
    class Faults extends FaultStory {
        Faults() {
            super(rpki);
        }
    }

    @Nested
    @Order(6)
    @Tag("daemon")
    class RealData extends RealDataStory {
        RealData() {
            super(rpki);
        }
    }
}
