package io.ribwatch.cli.capture;

import java.nio.ByteBuffer;

/** One captured frame, of the link type that libpcap numbers so. */
record Packet(int linkType, ByteBuffer frame) {}
