package io.ribwatch.enrichment;

import java.io.IOException;

/** Turns the inputs of one run into rows. */
interface Format {
    void read(Input input, Rows rows) throws IOException;

    /** Gives the rows that needed all inputs. */
    default void finish(Rows rows) throws IOException {}
}
