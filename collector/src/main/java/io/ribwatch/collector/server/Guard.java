package io.ribwatch.collector.server;

/** Each reason for which a connection or a message is refused. */
enum Guard {
    SOURCE,
    PROXY,
    TLS,
    CONNECTIONS,
    FIRST_MESSAGE,
    FRAMING,
    MESSAGE_SIZE,
    PEERS,
    KAFKA_UNAVAILABLE,
    STALL,
    BGP_NEIGHBOR,
    BGP_OPEN
}
