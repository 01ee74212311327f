package io.ribwatch.system.soak;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Supplier;

/** What is done to one part of the stack. */
record Fault(Part part, Kind kind) {
    enum Part {
        COLLECTOR,
        COLLECTOR_2,
        RIB_WRITER,
        RIB_WRITER_2,
        ALERTING,
        QUERY_API,
        RPKI_SYNC,
        KAFKA,
        POSTGRES;

        boolean isCollector() {
            return this == COLLECTOR || this == COLLECTOR_2;
        }

        /** The launcher's name for it, and a collector's own. */
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    enum Kind {
        KILL(Duration.ZERO),
        RESTART(Duration.ZERO),
        SHORT_FREEZE(Duration.ofSeconds(3)),
        LONG_FREEZE(SoakStack.SILENCE.plusSeconds(8));

        final Duration frozen;

        Kind(Duration frozen) {
            this.frozen = frozen;
        }

        boolean endsTheProcess() {
            return frozen.isZero();
        }
    }

    /**
     * Deals the faults of each round from two shuffled decks, so that a long run has every fault of every part. A round has
     * one fault of a collector, one or two of other parts, or both. Never are both collectors away.
     */
    static Supplier<List<Fault>> rounds(Random random) {
        Supplier<Fault> ofCollector = deck(true, random);
        Supplier<Fault> ofOther = deck(false, random);
        return () -> switch (random.nextInt(5)) {
            case 0 -> List.of(ofCollector.get());
            case 1 -> List.of(ofOther.get());
            case 2 -> {
                Fault first = ofOther.get();
                Fault second = ofOther.get();
                yield first.part == second.part ? List.of(first) : List.of(first, second);
            }
            default -> List.of(ofCollector.get(), ofOther.get());
        };
    }

    private static Supplier<Fault> deck(boolean collectors, Random random) {
        List<Fault> deck = new ArrayList<>();
        return () -> {
            if (deck.isEmpty()) {
                for (Part part : Part.values()) {
                    for (Kind kind : Kind.values()) {
                        if (part.isCollector() == collectors) {
                            deck.add(new Fault(part, kind));
                        }
                    }
                }
                Collections.shuffle(deck, random);
            }
            return deck.remove(0);
        };
    }

    @Override
    public String toString() {
        return kind.name().toLowerCase(Locale.ROOT).replace('_', ' ') + " of " + part;
    }
}
