package io.ribwatch.command.net;

import io.ribwatch.command.Failure;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * The ports of one stack. None is handed out twice. The free ones follow from the first that is claimed, so a stack
 * mostly keeps them over a restart, and two stacks that start together do not pick the same before either has bound it.
 */
public final class Ports {
    /** Below the systems' ephemeral ranges, so that no outgoing connection takes a port while its process restarts. */
    private static final int FIRST = 20_000;

    private static final int BLOCKS = 750;
    private static final int BLOCK = 16;
    private static final int COUNT = BLOCKS * BLOCK;

    private final Set<Integer> taken = new HashSet<>();
    private int start = ThreadLocalRandom.current().nextInt(COUNT);

    /** Claims the port that the user chose with {@code option}. */
    public Endpoint claim(InetAddress address, int port, String option) {
        Endpoint endpoint = new Endpoint(address.getHostAddress(), port);
        if (taken.isEmpty()) {
            start = Math.floorMod(port, BLOCKS) * BLOCK;
        }
        if (!taken.add(port)) {
            throw new Failure("port " + port + " is given twice; choose another with " + option);
        }
        String refusal = refusal(address, port);
        if (refusal == null) {
            return endpoint;
        }
        if (refusal(address, 0) != null) {
            throw new Failure(endpoint.host() + " is not an address of this machine; choose another with --listen");
        }
        String problem = refusal.contains("in use") ? "is already in use" : "cannot be used (" + refusal + ")";
        throw new Failure(
                "port " + port + " on " + endpoint.host() + " " + problem + "; choose another with " + option);
    }

    public Endpoint freeOnLoopback() {
        InetAddress loopback = Endpoint.resolve(Endpoint.LOOPBACK);
        for (int step = 0; step < COUNT; step++) {
            int port = FIRST + (start + step) % COUNT;
            if (refusal(loopback, port) == null && taken.add(port)) {
                return new Endpoint(Endpoint.LOOPBACK, port);
            }
        }
        throw new Failure(
                "found no free port on " + Endpoint.LOOPBACK + " between " + FIRST + " and " + (FIRST + COUNT));
    }

    private static @Nullable String refusal(InetAddress address, int port) {
        try (ServerSocket socket = new ServerSocket()) {
            socket.bind(new InetSocketAddress(address, port));
            return null;
        } catch (IOException e) {
            return Failure.describe(e);
        }
    }
}
