package io.ribwatch.simulator.bench;

import io.ribwatch.command.Failure;
import io.ribwatch.command.net.BmpLink;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bytes.ByteWriter;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * BMP messages of one router, ready in a file.
 *
 * @param routes how many they announce
 */
record Dump(String router, Path file, long routes) {
    static final long LOCAL_ASN = 64_496;
    static final int BUFFER_BYTES = 256 << 10;

    static ByteWriter opening(String router, BmpWriter peer) {
        return new ByteWriter().bytes(initiation(router)).bytes(peer.up(LOCAL_ASN));
    }

    static byte[] initiation(String router) {
        return BmpWriter.initiation(router, "ribwatch bench");
    }

    void sendTo(BmpLink link) {
        byte[] buffer = new byte[BUFFER_BYTES];
        try (InputStream in = Files.newInputStream(file)) {
            for (int length = in.read(buffer); length >= 0; length = in.read(buffer)) {
                link.send(buffer, 0, length);
            }
        } catch (IOException e) {
            throw new Failure("cannot read the dump of " + router, e);
        }
    }
}
