package io.ribwatch.cli.replay;

import io.ribwatch.command.Failure;
import io.ribwatch.command.net.BmpLink;
import io.ribwatch.command.net.Endpoint;
import java.io.IOException;
import java.net.InetAddress;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The open connections of one replay. */
final class Links implements AutoCloseable {
    static final int MAX_OPEN = 1000;

    private final Endpoint collector;
    private final boolean hold;
    private final Set<BmpLink> open = new HashSet<>();

    /** @param hold whether connections stay open after their last byte */
    Links(Endpoint collector, boolean hold) {
        this.collector = collector;
        this.hold = hold;
    }

    BmpLink open(@Nullable InetAddress from) {
        if (open.size() == MAX_OPEN) {
            throw new Failure("more than " + MAX_OPEN + " connections would be open at once; replay fewer at a time");
        }
        BmpLink link = BmpLink.open(collector, from);
        open.add(link);
        return link;
    }

    void end(BmpLink link) {
        if (!hold) {
            open.remove(link);
            link.finish();
        }
    }

    @Override
    public void close() throws IOException {
        for (BmpLink link : open) {
            link.close();
        }
    }
}
