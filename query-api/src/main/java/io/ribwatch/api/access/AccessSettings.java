package io.ribwatch.api.access;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.util.List;
import java.util.Optional;

/** Who may ask, and how often. */
@ConfigMapping(prefix = "ribwatch.access")
public interface AccessSettings {
    /** Demands credentials on loopback too. */
    @WithDefault("false")
    boolean requireCredentials();

    /** Serves the metrics without credentials. */
    @WithDefault("false")
    boolean openMetrics();

    /** Requests a second that one client may keep up. */
    @WithDefault("500")
    int rate();

    /** Requests that one client may make at once. */
    @WithDefault("5000")
    int burst();

    /** The group, or value of the roles claim, that makes an operator. */
    @WithDefault("operator")
    String operatorGroup();

    /** The value of the roles claim that makes a viewer. */
    @WithDefault("viewer")
    String viewerGroup();

    /** The addresses or prefixes from which the user header is believed. */
    Optional<List<String>> proxyAddresses();

    @WithDefault("Remote-User")
    String proxyUserHeader();

    @WithDefault("Remote-Groups")
    String proxyGroupsHeader();

    Optional<String> oidcIssuer();

    @WithDefault("ribwatch")
    String oidcAudience();

    /** A claim's name, or a path to it with dots. */
    @WithDefault("roles")
    String oidcRolesClaim();
}
