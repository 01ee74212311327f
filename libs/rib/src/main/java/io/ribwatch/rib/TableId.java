package io.ribwatch.rib;

/** The number of a table, which is one view and family of a peer, as the API and the events show it. */
public record TableId(int value) {
    @Override
    public String toString() {
        return Integer.toString(value);
    }
}
