package io.ribwatch.rib;

/** The number of a peer, as the API and the events show it. */
public record PeerId(int value) {
    @Override
    public String toString() {
        return Integer.toString(value);
    }
}
