package io.ribwatch.rib;

/** The number of a router, as the API and the events show it. */
public record RouterId(int value) {
    @Override
    public String toString() {
        return Integer.toString(value);
    }
}
