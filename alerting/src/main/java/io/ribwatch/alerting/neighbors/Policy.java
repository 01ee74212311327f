package io.ribwatch.alerting.neighbors;

import io.ribwatch.alertfile.Rule;
import io.ribwatch.alerting.rib.Attributes;
import io.ribwatch.alerting.rib.Sighting;
import io.ribwatch.alerting.rib.Table;
import io.ribwatch.network.Bogons;
import io.ribwatch.network.Network;
import io.ribwatch.network.Session;
import io.ribwatch.rpki.PathVerdict;
import io.ribwatch.rpki.PathVerifier;
import io.ribwatch.rpki.Role;
import io.ribwatch.wire.net.Prefix;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What may not pass between us and a neighbour that has a role, as far as a route shows it by itself. */
public final class Policy {
    private final Network network;
    private final PathVerifier aspas;
    private final Set<Long> providers;
    private final Bogons bogons;

    public Policy(Network network, PathVerifier aspas) {
        this.network = network;
        this.aspas = aspas;
        providers = network.asnsWith(Role.PROVIDER);
        bogons = network.file().bogons();
    }

    /** Whether a rule is about a table at all. */
    static boolean concerns(Rule rule, Table table) {
        return table.session().role() != null
                && !table.session().isExceptedFrom(rule.toString())
                && switch (rule) {
                    case EXPORT_LEAK -> table.isOutbound() && table.session().isNonCustomer();
                    case IMPORT_LEAK -> !table.isOutbound() && canLeakToUs(table.session());
                    default -> true;
                };
    }

    /** A provider may send anything, and a route server passes on the routes of our providers too. */
    static boolean canLeakToUs(Session session) {
        return session.role() != Role.PROVIDER && session.role() != Role.ROUTE_SERVER;
    }

    /** Differs whenever something does that a table's verdicts depend on. */
    int basis(Rule rule) {
        return switch (rule) {
            case EXPORT_LEAK ->
                Objects.hash(
                        network.file().neighbors(),
                        Stream.of(Role.values()).map(network::asnsWith).toList());
            case IMPORT_LEAK -> Objects.hash(providers, System.identityHashCode(aspas));
            default -> Objects.hash(bogons, network.file().communities(), network.ourAsns());
        };
    }

    /** Why a customer or a peer should not have sent this route, or null. */
    public @Nullable String importLeak(Sighting route) {
        Session session = route.session();
        Attributes attributes = route.attributes();
        for (Long asn : attributes.outside()) {
            if (asn != session.asn() && providers.contains(asn)) {
                return "our provider " + network.title(asn) + " is in the path";
            }
        }
        // RFC 9234, section 5: a peer may set its own AS, and so does our router for a peer that has not.
        Long otc = attributes.otc();
        if (otc != null && (session.role() != Role.PEER || otc != session.asn())) {
            return "AS" + otc + " marked it Only to Customer";
        }
        PathVerdict.Hop hop = aspaHop(route);
        return hop == null ? null : "it is ASPA-invalid, as AS" + hop.to() + " is no provider of AS" + hop.from();
    }

    /** The hop that an ASPA rules out, if the path is invalid for that reason. */
    public PathVerdict.@Nullable Hop aspaHop(Sighting route) {
        for (Long asn : route.attributes().outside()) {
            if (aspas.providers().containsKey(asn)) {
                PathVerdict verdict =
                        route.session().paths().verify(aspas, route.attributes().path(), route.view(), network.roles());
                return verdict != null && verdict.isInvalid() ? verdict.hop() : null;
            }
        }
        return null;
    }

    /** What makes a route a bogon, or null. */
    @Nullable
    String bogon(Sighting route) {
        String why = bogonPrefix(route);
        return why == null ? bogonPath(route) : why;
    }

    @Nullable
    String bogonPrefix(Sighting route) {
        Prefix prefix = route.prefix();
        if (Bogons.isDefault(prefix)) {
            Session session = route.session();
            boolean unwanted = route.table().isOutbound() ? session.isNonCustomer() : session.role() != Role.PROVIDER;
            return unwanted ? "it is a default route" : null;
        }
        if (bogons.isSpecial(prefix)) {
            return "the prefix is for special use";
        }
        return Bogons.isTooLong(prefix) && !route.attributes().blackhole()
                ? "the prefix is too long, and is no blackhole"
                : null;
    }

    /** A neighbour's own AS may be a private one. */
    @Nullable
    String bogonPath(Sighting route) {
        for (Long asn : route.attributes().outside()) {
            if (asn != route.session().asn() && bogons.isSpecial(asn) && !network.isOurs(asn)) {
                return "AS" + asn + " is for special use";
            }
        }
        return null;
    }
}
