package io.ribwatch.cli.capture;

import java.net.InetAddress;

/** One direction of a captured TCP connection. */
public record Flow(InetAddress source, int sourcePort, InetAddress destination, int destinationPort) {
    @Override
    public String toString() {
        return source.getHostAddress() + " port " + sourcePort;
    }
}
