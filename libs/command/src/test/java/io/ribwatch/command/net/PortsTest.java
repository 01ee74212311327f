package io.ribwatch.command.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PortsTest {
    @Test
    void aPortInUseNamesItsOption() throws IOException {
        try (ServerSocket other = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            assertThatThrownBy(() -> new Ports().claim(other.getInetAddress(), other.getLocalPort(), "--bmp-port"))
                    .hasMessage(
                            "port %s on 127.0.0.1 is already in use; choose another with --bmp-port",
                            other.getLocalPort());
        }
    }

    @Test
    void theFreePortsFollowFromTheFirstThatIsClaimed() {
        assertThat(freeAfter(10_001)).isEqualTo(freeAfter(10_001)).doesNotContainAnyElementsOf(freeAfter(10_002));
    }

    private static List<Endpoint> freeAfter(int claimed) {
        Ports ports = new Ports();
        ports.claim(InetAddress.getLoopbackAddress(), claimed, "--bmp-port");
        return Stream.generate(ports::freeOnLoopback).limit(8).toList();
    }

    @Test
    void noPortIsHandedOutTwice() {
        Ports ports = new Ports();
        assertThat(Stream.generate(ports::freeOnLoopback).limit(500)).doesNotHaveDuplicates();
    }
}
