package io.ribwatch.events;

/** Causes of dead letters that readers tell apart from the rest. */
public final class DeadLetters {
    /** The allow list refused a connection. The letter has the source's address and no input. */
    public static final String SOURCE_REFUSED = "the address is not in ribwatch.collector.allowed-sources";

    private DeadLetters() {}
}
