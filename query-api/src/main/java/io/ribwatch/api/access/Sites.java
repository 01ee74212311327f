package io.ribwatch.api.access;

import io.ribwatch.api.http.ProblemException;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.net.Prefix;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.net.HostAndPort;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keeps other sites' pages from using a browser's standing with the API. */
final class Sites {
    private static final List<Prefix> LOOPBACK = List.of(Prefix.parse("127.0.0.0/8"), Prefix.parse("::1/128"));

    private Sites() {}

    /** Never asks the DNS, whose answer another site controls. */
    static boolean isLoopback(String host) {
        return host.equalsIgnoreCase("localhost")
                || IpAddress.tryParse(host.replaceFirst("^\\[(.*)]$", "$1"))
                        .filter(address -> LOOPBACK.stream().anyMatch(prefix -> prefix.contains(address)))
                        .isPresent();
    }

    static void requireLocal(HttpServerRequest request) {
        HostAndPort host = request.authority();
        if (host == null || !isLoopback(host.host())) {
            throw ProblemException.of(
                    403,
                    "Without credentials, the Host header must be localhost or a loopback address. Use one of those, or send a token.");
        }
        String origin = request.getHeader("Origin");
        if (origin != null && !isOf(origin, authority(request))) {
            throw crossSite();
        }
    }

    /** A request with neither header is not a browser's. */
    static void requireSameOrigin(HttpServerRequest request) {
        String site = request.getHeader("Sec-Fetch-Site");
        String origin = request.getHeader("Origin");
        boolean same = site != null
                ? site.equals("same-origin") || site.equals("none")
                : origin == null
                        || isOf(origin, authority(request))
                        || isOf(origin, request.getHeader("X-Forwarded-Host"));
        if (!same) {
            throw crossSite();
        }
    }

    private static @Nullable String authority(HttpServerRequest request) {
        HostAndPort host = request.authority();
        return host == null ? null : host.host() + (host.port() < 0 ? "" : ":" + host.port());
    }

    private static boolean isOf(String origin, @Nullable String authority) {
        return authority != null
                && (origin.equalsIgnoreCase("http://" + authority) || origin.equalsIgnoreCase("https://" + authority));
    }

    private static ProblemException crossSite() {
        return ProblemException.of(403, "The request comes from a page of another Origin, which needs a bearer token.");
    }
}
