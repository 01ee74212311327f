package io.ribwatch.wire.nlri;

import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;

/** A format whose NLRI state their own length, so that a malformed one need not cost its neighbours. */
interface FramedFormat extends NlriFormat {
    /**
     * The length of the next NLRI, header included.
     *
     * @throws MalformedException if no NLRI starts that way, which is how the zero bytes of a path ID are noticed
     */
    int nextLength(ByteReader in) throws MalformedException;
}
