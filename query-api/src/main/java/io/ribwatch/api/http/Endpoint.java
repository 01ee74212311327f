package io.ribwatch.api.http;

import static io.ribwatch.api.http.Param.ACTION;
import static io.ribwatch.api.http.Param.ASN;
import static io.ribwatch.api.http.Param.AS_PATH;
import static io.ribwatch.api.http.Param.AT;
import static io.ribwatch.api.http.Param.BUCKET;
import static io.ribwatch.api.http.Param.CHANGE;
import static io.ribwatch.api.http.Param.COMMUNITY;
import static io.ribwatch.api.http.Param.CURSOR;
import static io.ribwatch.api.http.Param.DIRECTION;
import static io.ribwatch.api.http.Param.EXACT;
import static io.ribwatch.api.http.Param.FAMILY;
import static io.ribwatch.api.http.Param.FROM;
import static io.ribwatch.api.http.Param.ID;
import static io.ribwatch.api.http.Param.LIMIT;
import static io.ribwatch.api.http.Param.MATCH;
import static io.ribwatch.api.http.Param.MAX_LENGTH;
import static io.ribwatch.api.http.Param.MULTIPLE_ORIGINS;
import static io.ribwatch.api.http.Param.NAME;
import static io.ribwatch.api.http.Param.NEXT_HOP;
import static io.ribwatch.api.http.Param.OPTIONAL;
import static io.ribwatch.api.http.Param.ORIGIN;
import static io.ribwatch.api.http.Param.PEER;
import static io.ribwatch.api.http.Param.PEER_ASN;
import static io.ribwatch.api.http.Param.PREFIX;
import static io.ribwatch.api.http.Param.RD;
import static io.ribwatch.api.http.Param.RECEIVER;
import static io.ribwatch.api.http.Param.RESOLUTION;
import static io.ribwatch.api.http.Param.ROLE;
import static io.ribwatch.api.http.Param.ROUTER;
import static io.ribwatch.api.http.Param.ROUTE_TARGET;
import static io.ribwatch.api.http.Param.RPKI;
import static io.ribwatch.api.http.Param.SEVERITY;
import static io.ribwatch.api.http.Param.STATE;
import static io.ribwatch.api.http.Param.TABLE;
import static io.ribwatch.api.http.Param.TAG;
import static io.ribwatch.api.http.Param.TO;
import static io.ribwatch.api.http.Param.TRUST_ANCHOR;
import static io.ribwatch.api.http.Param.VIEW;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which parameters each operation takes. Both the check of a request and the OpenAPI document come from here. A
 * constant is its operation's ID in upper case, and its resource method has the same name in camel case.
 */
public enum Endpoint {
    GET_STATUS,
    WHOAMI(List.of(OPTIONAL)),
    GET_NETWORK,
    REPLACE_NETWORK,
    SUGGEST_NETWORK,
    LIST_WATCHES(paged(PREFIX, MATCH)),
    LIST_ROUTERS(paged()),
    GET_ROUTER,
    RETIRE_ROUTER,
    LIST_ROUTER_EVENTS(paged(FROM, TO)),
    LIST_PEERS(paged(ROUTER, STATE, TABLE, ASN, ROLE, TAG)),
    GET_PEER,
    RETIRE_PEER,
    LIST_PEER_EVENTS(paged(FROM, TO)),
    LIST_PEER_STATISTICS(paged(FROM, TO)),
    STREAM(List.of(
            PREFIX,
            MATCH,
            ROUTER,
            PEER,
            PEER_ASN,
            ROLE,
            TAG,
            VIEW,
            FAMILY,
            RD,
            ORIGIN,
            AS_PATH,
            COMMUNITY,
            ROUTE_TARGET,
            NEXT_HOP,
            RPKI)),
    LIST_ROUTES(pagedRoutes(AT)),
    EXPORT_MRT(List.of(AT, VIEW, PEER, PEER_ASN, ROLE, TAG)),
    DIFF_ROUTES(pagedRoutes(FROM, TO)),
    LIST_HISTORY(pagedRoutes(FROM, TO)),
    LIST_LINK_STATE_NODES(paged(ROUTER, PEER, PEER_ASN, ROLE, TAG, VIEW)),
    LIST_LINK_STATE_LINKS(paged(ROUTER, PEER, PEER_ASN, ROLE, TAG, VIEW)),
    LIST_LINK_STATE_PREFIXES(paged(ROUTER, PEER, PEER_ASN, ROLE, TAG, VIEW)),
    LIST_PREFIXES(paged(PREFIX, MATCH, ORIGIN, MULTIPLE_ORIGINS, ROUTER, PEER, PEER_ASN, ROLE, TAG, VIEW)),
    GET_ASN(List.of(ROUTER, PEER, PEER_ASN, ROLE, TAG, VIEW)),
    LIST_POLICY_EFFECTS(paged(DIRECTION, CHANGE, FAMILY, PREFIX, MATCH, RD)),
    LIST_CHURN(paged(RESOLUTION, ROUTER, PEER, PEER_ASN, ROLE, TAG, VIEW, FAMILY, FROM, TO)),
    LIST_SERIES(paged(BUCKET, ROUTER, PEER, PEER_ASN, ROLE, TAG, VIEW, FAMILY, FROM, TO)),
    RANK_PEERS(List.of(RESOLUTION, ROUTER, PEER, PEER_ASN, ROLE, TAG, VIEW, FAMILY, FROM, TO, LIMIT)),
    RANK_PREFIXES(List.of(ROUTER, PEER, PEER_ASN, ROLE, TAG, VIEW, FAMILY, FROM, TO, LIMIT)),
    RANK_ORIGINS(List.of(ROUTER, PEER, PEER_ASN, ROLE, TAG, VIEW, FAMILY, FROM, TO, LIMIT)),
    COUNT_PREFIX_LENGTHS(List.of(ROUTER, PEER, PEER_ASN, ROLE, TAG, VIEW, FAMILY, EXACT)),
    COUNT_PATH_LENGTHS(List.of(ROUTER, PEER, PEER_ASN, ROLE, TAG, VIEW, FAMILY, EXACT)),
    LIST_UPDATE_RATES(paged(VIEW, FAMILY, FROM, TO)),
    GET_NETWORK_METRICS(List.of(ROUTER)),
    LIST_DEAD_LETTERS(paged()),
    GET_VALIDITY(List.of(PREFIX, ASN, AT)),
    LIST_VRPS(paged(PREFIX, MATCH, ASN, TRUST_ANCHOR, AT)),
    LIST_ASPAS(paged(ASN, AT)),
    LIST_RPKI_CHANGES(paged(PREFIX, ASN, FROM, TO)),
    GET_RPKI_SUMMARY(paged(ROUTER, PEER, PEER_ASN, ROLE, TAG, VIEW, FAMILY, FROM, TO)),
    LIST_INVALIDS(paged(ROUTER, PEER, PEER_ASN, ROLE, TAG, VIEW, FAMILY, ORIGIN)),
    WHAT_IF(paged(PREFIX, ASN, MAX_LENGTH, ACTION, ROUTER, PEER, PEER_ASN, ROLE, TAG, VIEW)),
    ACCEPT_RPKI_SET(List.of(ID)),
    LIST_ALERTS(paged(STATE, NAME, SEVERITY, FROM, TO)),
    GET_ALERT,
    ACKNOWLEDGE_ALERT,
    UNACKNOWLEDGE_ALERT,
    LIST_SILENCES(paged(STATE)),
    CREATE_SILENCE,
    END_SILENCE,
    LIST_DELIVERIES(paged(RECEIVER, STATE)),
    LIST_RECEIVERS(paged()),
    TEST_RECEIVER;

    @SuppressWarnings("ImmutableEnumChecker") // The list is unmodifiable.
    private final List<Param> parameters;

    Endpoint() {
        this(List.of());
    }

    Endpoint(List<Param> parameters) {
        this.parameters = parameters;
    }

    public static Endpoint ofMethod(String name) {
        return valueOf(name.replaceAll("[A-Z]", "_$0").toUpperCase(Locale.ROOT));
    }

    /** @throws ProblemException if the query has a parameter that this operation does not take */
    public Query read(String path, @Nullable String encoded) {
        return Query.parse(path, encoded, parameters);
    }

    public List<Param> parameters() {
        return parameters;
    }

    public boolean requires(Param param) {
        return switch (this) {
            case DIFF_ROUTES -> param == FROM;
            case GET_VALIDITY, WHAT_IF -> param == PREFIX || param == ASN;
            default -> false;
        };
    }

    /** Lists of routes have the filters of the stream. */
    private static List<Param> pagedRoutes(Param... times) {

        return paged(Stream.concat(STREAM.parameters.stream(), Stream.of(times)).toArray(Param[]::new));
    }

    private static List<Param> paged(Param... filters) {
        return Stream.concat(Stream.of(filters), Stream.of(LIMIT, CURSOR)).toList();
    }
}
