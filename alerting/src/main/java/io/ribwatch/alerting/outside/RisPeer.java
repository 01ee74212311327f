package io.ribwatch.alerting.outside;

import io.ribwatch.wire.net.IpAddress;

/** One session of one route collector, such as rrc00. Several collectors can have a peer with the same address. */
record RisPeer(String collector, IpAddress address) {}
