package io.ribwatch.ribpostgres.read;

/** The rows of a statement did not fit into the {@link Allowance}. None of them was kept. */
public final class NoRoomException extends RuntimeException {
    private final long bytes;

    public NoRoomException(long bytes) {
        super("no room for rows of " + bytes + " bytes", null, false, false);
        this.bytes = bytes;
    }

    /** What the rows would have taken, as far as they were read. */
    public long bytes() {
        return bytes;
    }
}
