package io.ribwatch.cli.replay;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.ribwatch.cli.capture.Capture;
import io.ribwatch.cli.capture.Flow;
import io.ribwatch.command.net.BmpLink;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Gives each BMP connection of one capture a connection to the collector. */
final class CaptureReplay implements Capture.Listener {
    private static final int MAX_LISTED = 50;

    private final Links links;
    private final Sources sources;
    private final Map<Flow, BmpLink> open = new HashMap<>();
    private final List<String> report = new ArrayList<>();
    private @Nullable InetAddress firstSource;
    private boolean severalSources;
    private long connections;

    private CaptureReplay(Links links, Sources sources) {
        this.links = links;
        this.sources = sources;
    }

    /** Returns what to tell the user. */
    static List<String> send(BufferedInputStream in, Links links, Sources sources) throws IOException {
        CaptureReplay replay = new CaptureReplay(links, sources);
        List<String> notes = Capture.read(in, replay);
        if (replay.connections == 0) {
            throw new IOException(
                    "the capture holds no BMP message" + (notes.isEmpty() ? "" : ": " + String.join("; ", notes)));
        }
        if (replay.connections > MAX_LISTED) {
            replay.report.add("sent " + (replay.connections - MAX_LISTED) + " more connections");
        }
        if (replay.severalSources && !sources.areDistinct()) {
            replay.report.add("all routers were sent from one address, so only their sysNames tell them apart");
        }
        replay.report.addAll(notes);
        return replay.report;
    }

    @Override
    public void message(Flow flow, byte[] message) {
        open.computeIfAbsent(flow, this::connect).send(message, 0, message.length);
    }

    @Override
    public void ended(Flow flow, Capture.Tally tally) {
        links.end(requireNonNull(open.remove(flow)));
        if (++connections > MAX_LISTED) {
            return;
        }
        InetAddress local = sources.of(flow.source());
        report.add("sent " + tally.messages() + " messages of " + flow
                + (local == null ? "" : " from " + local.getHostAddress())
                + (tally.missingBytes() == 0 ? "" : "; the capture lacks " + tally.missingBytes() + " bytes")
                + (tally.skippedBytes() == 0
                        ? ""
                        : "; skipped " + tally.skippedBytes() + " bytes of incomplete messages"));
    }

    private BmpLink connect(Flow flow) {
        firstSource = requireNonNullElse(firstSource, flow.source());
        severalSources |= !flow.source().equals(firstSource);
        return links.open(sources.of(flow.source()));
    }
}
