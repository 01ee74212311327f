package io.ribwatch.system.queries;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.testing.Needs;
import io.ribwatch.wire.mrt.Bgp4mp;
import io.ribwatch.wire.mrt.MrtReader;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;

/** The start of a real peer's table, as BGP messages and as bgpdump reads them. */
record RealTable(List<byte[]> updates, List<Line> lines) {
    private static final int BYTES = 400_000;
    private static final int HEADER_BYTES = 12;

    /** One announcement. {@code attributes} is all that bgpdump prints of them. */
    record Line(String prefix, String path, String nextHop, List<String> communities, String attributes) {
        List<String> hops() {
            return List.of(path.split(" ", -1));
        }

        String origin() {
            return path.endsWith("}") ? "null" : path.substring(path.lastIndexOf(' ') + 1);
        }
    }

    static RealTable read(Path folder) throws Exception {
        String bgpdump = Needs.program("bgpdump");
        ByteArrayOutputStream slice = new ByteArrayOutputStream();
        try (InputStream in =
                new GZIPInputStream(Files.newInputStream(Needs.sharedData("mrt/updates-et-header-2015.gz")))) {
            while (slice.size() < BYTES) {
                byte[] header = in.readNBytes(HEADER_BYTES);
                slice.write(header);
                slice.write(in.readNBytes(ByteBuffer.wrap(header).getInt(HEADER_BYTES - Integer.BYTES)));
            }
        }
        List<byte[]> updates = new ArrayList<>();
        MrtReader mrt = new MrtReader(new ByteArrayInputStream(slice.toByteArray()));
        for (Bgp4mp.Message entry = Bgp4mp.nextUpdate(mrt); entry != null; entry = Bgp4mp.nextUpdate(mrt)) {
            updates.add(entry.update());
        }
        Path file = Files.write(folder.resolve("slice.mrt"), slice.toByteArray());
        Process dump = new ProcessBuilder(bgpdump, "-m", file.toString())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        List<Line> lines = new String(dump.getInputStream().readAllBytes(), UTF_8)
                .lines()
                .map(line -> List.of(line.split("\\|", -1)))
                .filter(fields -> fields.get(2).equals("A"))
                .map(fields -> new Line(
                        fields.get(5),
                        fields.get(6),
                        fields.get(8),
                        List.of(fields.get(11).split(" ", -1)),
                        fields.subList(6, fields.size()).toString()))
                .toList();
        assertThat(dump.waitFor()).isZero();
        return new RealTable(updates, lines);
    }

    /** The table after the last message. */
    List<Line> routes() {
        Map<String, Line> latest = new HashMap<>();
        lines.forEach(line -> latest.put(line.prefix, line));
        return List.copyOf(latest.values());
    }

    /** The announcements that changed something. */
    List<Line> changes() {
        Map<String, Line> latest = new HashMap<>();
        return lines.stream()
                .filter(line -> !line.equals(latest.put(line.prefix, line)))
                .toList();
    }
}
