package io.ribwatch.simulator.bench;

/** What can be measured after the first dumps, in the order in which it runs. */
enum Part {
    REDUMP,
    CHANGES,
    LATENCY,
    GROWTH,
    QUERIES,
    EXPORT,
    IDLE,
    HIJACK,
    LEAK,
    COST,
    QUESTIONS,
    ROUTERS,
    COLLECTOR
}
