package io.ribwatch.api.metrics;

import java.util.Locale;

/** The metrics of the network. */
enum Gauge {
    ROUTER_UP("1 while the router's BMP connection is up."),
    ROUTER_UPTIME_SECONDS("For how long it has been up, or 0."),
    ROUTER_FLAPS("How often it went down in the last hour."),
    ROUTER_ROUTES("Routes in the router's tables of this view and family."),
    PEER_STATE("1 for the state that the session is in, and 0 for the others."),
    PEER_UPTIME_SECONDS("For how long Ribwatch has seen it up, or 0."),
    PEER_FLAPS("How often it went down in the last hour."),
    PEER_ROUTES("Routes in the peer's table of this view and family.");

    final String help;
    private final String metric = "ribwatch_network_" + name().toLowerCase(Locale.ROOT);

    Gauge(String help) {
        this.help = help;
    }

    @Override
    public String toString() {
        return metric;
    }
}
