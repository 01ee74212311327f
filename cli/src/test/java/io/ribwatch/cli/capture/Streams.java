package io.ribwatch.cli.capture;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What a capture holds: the bytes of each BMP connection, in the order in which they ended. */
final class Streams implements Capture.Listener {
    final List<byte[]> ended = new ArrayList<>();
    final List<Capture.Tally> tallies = new ArrayList<>();
    final List<String> notes = new ArrayList<>();
    private final Map<Flow, ByteArrayOutputStream> open = new HashMap<>();

    static Streams of(byte[] file) throws IOException {
        Streams streams = new Streams();
        streams.notes.addAll(Capture.read(new BufferedInputStream(new ByteArrayInputStream(file)), streams));
        return streams;
    }

    @Override
    public void message(Flow flow, byte[] message) {
        open.computeIfAbsent(flow, key -> new ByteArrayOutputStream()).writeBytes(message);
    }

    @Override
    public void ended(Flow flow, Capture.Tally tally) {
        ended.add(open.remove(flow).toByteArray());
        tallies.add(tally);
    }
}
