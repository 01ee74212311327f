package io.ribwatch.wire.bgp;

import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import java.util.ArrayList;
import java.util.List;

/** The graceful restart capabilities in words: the bare name, then one entry for each thing that they say. */
final class GracefulRestart {
    static final int CAPABILITY = 64;
    static final int LONG_LIVED_CAPABILITY = 71;

    private static final String NAME = "graceful-restart";
    private static final String LONG_LIVED_NAME = "long-lived-graceful-restart";
    private static final int RESTARTED = 0x8000;
    private static final int NOTIFICATION = 0x4000;
    private static final int RESTART_TIME = 0x0fff;
    private static final int FORWARDING_PRESERVED = 0x80;

    private GracefulRestart() {}

    /** RFC 4724 section 3, with the flag of RFC 8538. */
    static List<String> words(ByteReader in) throws MalformedException {
        List<String> words = new ArrayList<>(List.of(NAME));
        if (in.remaining() >= 2) {
            int head = in.u16();
            words.add(NAME + " restart-time " + (head & RESTART_TIME));
            if ((head & RESTARTED) != 0) {
                words.add(NAME + " restarted");
            }
            if ((head & NOTIFICATION) != 0) {
                words.add(NAME + " notification");
            }
        }
        while (in.remaining() >= 4) {
            words.add(NAME + " " + Family.read(in) + forwarding(in.u8()));
        }
        return words;
    }

    /** RFC 9494 section 3.1. */
    static List<String> longLivedWords(ByteReader in) throws MalformedException {
        List<String> words = new ArrayList<>(List.of(LONG_LIVED_NAME));
        while (in.remaining() >= 7) {
            words.add(LONG_LIVED_NAME + " " + Family.read(in) + forwarding(in.u8()) + " stale-time " + in.u24());
        }
        return words;
    }

    private static String forwarding(int flags) {
        return (flags & FORWARDING_PRESERVED) == 0 ? "" : " forwarding-preserved";
    }
}
