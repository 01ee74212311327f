package io.ribwatch.cli.up;

import static java.util.Objects.requireNonNullElse;

import io.ribwatch.command.Failure;
import io.ribwatch.command.net.Endpoint;
import io.ribwatch.command.net.Ports;
import io.ribwatch.launcher.stack.RouterFeeds;
import io.ribwatch.wire.bgp.BgpNeighbor;
import io.ribwatch.wire.net.IpAddress;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code up} for routers that do not connect to the BMP port. */
final class FeedOptions {
    private static final int BGP_PORT = 179;

    @Option(
            names = "--bgp-neighbor",
            paramLabel = "[NAME@]ADDRESS=AS",
            hideParamSyntax = true,
            description = "A router that may open a plain BGP session. Repeat it for each.")
    private List<String> neighbors = new ArrayList<>();

    @Option(names = "--bgp-port", paramLabel = "PORT", description = "The port for those sessions: 179.")
    private @Nullable Integer port;

    @Option(
            names = "--connect-to",
            paramLabel = "ADDRESS:PORT",
            description = "A router whose BMP is passive. Repeat it for each.")
    private List<Endpoint> passive = new ArrayList<>();

    void check(boolean demo) {
        if (demo && !(neighbors.isEmpty() && passive.isEmpty())) {
            throw new Failure("real routes must not join those of --demo; leave out --bgp-neighbor and --connect-to");
        }
        if (port != null && neighbors.isEmpty()) {
            throw new Failure("--bgp-port needs --bgp-neighbor");
        }
        try {
            BgpNeighbor.byAddress(neighbors);
        } catch (IllegalArgumentException e) {
            throw new Failure("--bgp-neighbor: " + e.getMessage(), e);
        }
        for (Endpoint router : passive) {
            if (IpAddress.tryParse(router.host()).isEmpty()) {
                throw new Failure("--connect-to: '" + router.host() + "' is not an IP address");
            }
        }
    }

    RouterFeeds claim(Ports ports, InetAddress listen) {
        int bgpPort = requireNonNullElse(port, BGP_PORT);
        if (!neighbors.isEmpty()) {
            ports.claim(listen, bgpPort, "--bgp-port");
        }
        return new RouterFeeds(
                neighbors, bgpPort, passive.stream().map(Endpoint::toString).toList());
    }
}
