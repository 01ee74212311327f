package io.ribwatch.collector.session;

import io.ribwatch.events.v1.BmpRecord;
import io.ribwatch.events.v1.DeadLetter;

/** Where a session's events go, in order. */
public interface EventSink {
    /** How many partitions the peers are spread over. */
    int partitions();

    /** A record for every partition. */
    void aboutRouter(BmpRecord.Builder record);

    /** A record for its peer's partition. */
    void aboutPeer(BmpRecord record);

    void deadLetter(DeadLetter letter);

    /** A message was ignored because its router has too many peers. */
    void peerRefused();
}
