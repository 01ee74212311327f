package io.ribwatch.rib.rules;

/** The life cycle's timeouts, in microseconds. {@code WriterSettings} says what each means. */
public record Timeouts(long quiet, long maxDump, long heartbeat, long staleExpiry, long peerExpiry) {}
