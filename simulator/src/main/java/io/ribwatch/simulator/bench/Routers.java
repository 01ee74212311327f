package io.ribwatch.simulator.bench;

import io.ribwatch.command.net.BmpLink;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The routers' connections to a stack. They stay open after a load, since closing one makes its tables stale. */
final class Routers implements AutoCloseable {
    private final BenchStack stack;
    private final Map<String, BmpLink> links = new HashMap<>();

    Routers(BenchStack stack) {
        this.stack = stack;
    }

    /** Connects the router unless it is connected. */
    synchronized BmpLink link(String router) {
        return links.computeIfAbsent(router, name -> stack.connect());
    }

    List<BmpLink> links(List<Dump> dumps) {
        return dumps.stream().map(dump -> link(dump.router())).toList();
    }

    Load load(List<Dump> dumps) {
        return new Load(stack, dumps).run(links(dumps));
    }

    Timed timedLoad(List<Dump> dumps) {
        Map<String, Double> before = stack.cpu();
        Load load = load(dumps);
        return new Timed(load, stack.cpuSince(before));
    }

    synchronized void disconnect() throws IOException {
        for (BmpLink link : links.values()) {
            link.close();
        }
        links.clear();
    }

    @Override
    public void close() throws IOException {
        disconnect();
    }
}
