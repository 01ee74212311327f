package io.ribwatch.simulator.bench;

import io.ribwatch.command.Failure;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.mrt.MrtReader;
import io.ribwatch.wire.mrt.MrtRecord;
import io.ribwatch.wire.mrt.TableDumpReader;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;

/** Downloads the table of a router with one peer, and counts its routes as they arrive. */
record Exports(BenchStack stack, String router, long routes) {
    private interface Counter {
        long routesIn(InputStream body) throws IOException, MalformedException;
    }

    void measure() {
        long id = stack.get("/peers?router=" + router).at("/items/0/router_id").asLong();
        time("CSV export of a full table", "/routes?format=csv&router=" + router, Exports::csvRows);
        time("MRT export of a full table", "/routers/" + id + "/mrt", Exports::mrtEntries);
    }

    private void time(String measure, String path, Counter counter) {
        long start = System.nanoTime();
        try (InputStream body = new BufferedInputStream(stack.download(path), Dump.BUFFER_BYTES)) {
            long counted = counter.routesIn(body);
            double seconds = (System.nanoTime() - start) / 1e9;
            if (counted != routes) {
                throw new Failure(path + " gave " + counted + " routes and not " + routes + ", so no figure counts");
            }
            Report.row(measure, "%,.0f routes/s, in %.1f s", routes / seconds, seconds);
        } catch (IOException | MalformedException e) {
            throw new Failure("cannot read " + path, e);
        }
    }

    /** The first line is the header, and no field of a generated route has a line break. */
    private static long csvRows(InputStream body) throws IOException {
        byte[] buffer = new byte[Dump.BUFFER_BYTES];
        long lines = 0;
        for (int length = body.read(buffer); length >= 0; length = body.read(buffer)) {
            for (int at = 0; at < length; at++) {
                lines += buffer[at] == '\n' ? 1 : 0;
            }
        }
        return lines - 1;
    }

    private static long mrtEntries(InputStream body) throws IOException, MalformedException {
        MrtReader mrt = new MrtReader(body);
        TableDumpReader table = new TableDumpReader();
        long entries = 0;
        for (MrtRecord record = mrt.next(); record != null; record = mrt.next()) {
            entries += table.read(record).size();
        }
        return entries;
    }
}
