package io.ribwatch.collector;

import io.quarkus.runtime.configuration.MemorySize;
import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The collector's settings. */
@ConfigMapping(prefix = "ribwatch.collector")
public interface CollectorSettings {
    /** The address on which BMP and BGP are accepted. */
    @WithDefault("127.0.0.1")
    String listen();

    @WithDefault("5000")
    int port();

    /** Names this collector in events and in the API. */
    @WithDefault("${HOSTNAME:collector}")
    String name();

    /** Makes a router's identity its sysName alone, for load balancers that rewrite addresses. */
    @WithDefault("false")
    boolean identifyByName();

    /** Routers, by name or address, whose routes always carry ADD-PATH path IDs, whatever they negotiate. */
    Optional<Set<String>> addPathAlways();

    /** Routers, by name or address, whose routes never carry path IDs. */
    Optional<Set<String>> addPathNever();

    /** The networks that routers may report from. Behind a trusted proxy, the address in its header counts. */
    @WithDefault("0.0.0.0/0,::/0")
    List<String> allowedSources();

    /** The networks whose connections must start with a PROXY header. No other's header is believed. */
    Optional<List<String>> trustedProxies();

    /** A PEM certificate chain. With it, every connection must use TLS. */
    Optional<Path> tlsCertificate();

    /** The certificate's unencrypted PEM key. */
    Optional<Path> tlsKey();

    /** PEM certificates of authorities. With them, every router must show a certificate that one has signed. */
    Optional<Path> tlsClientCa();

    /** Open sockets, including those that have yet to say anything. */
    @WithDefault("2000")
    int maxConnections();

    /** The time for the PROXY header, the TLS handshake and the first BMP message together. */
    @WithDefault("30s")
    Duration firstMessageTimeout();

    /** The silence after which TCP probes a router. One that then answers nothing for a minute is dead. */
    @WithDefault("60s")
    Duration keepaliveIdle();

    @WithDefault("1M")
    MemorySize maxMessageSize();

    @WithDefault("10000")
    int maxPeersPerRouter();

    /** Events that Kafka has not acknowledged. Past it, or an eighth of it on one connection, reading stops. */
    @WithDefault("32M")
    MemorySize buffer();

    /** How long a connection may go unread before it is closed, so that the router dumps again. */
    @WithDefault("90s")
    Duration maxStall();

    @WithDefault("5s")
    Duration heartbeatInterval();

    /** Routes a second above which a connection counts as still dumping. */
    @WithDefault("1000")
    int dumpRate();

    /** Routers whose BMP is passive, each as ADDRESS:PORT. */
    Optional<List<String>> connectTo();

    Bgp bgp();

    /** Plain BGP sessions, for routers without BMP. */
    interface Bgp {
        /** Each as ADDRESS=AS or NAME@ADDRESS=AS. Without any, BGP is off. */
        Optional<List<String>> neighbors();

        @WithDefault("179")
        int port();

        /** The collector's AS. Without it, each session is iBGP in its neighbour's. */
        Optional<String> asn();

        /** The collector's BGP ID. Without it, the IPv4 address that the neighbour has connected to. */
        Optional<String> routerId();

        @WithDefault("90s")
        Duration holdTime();
    }
}
