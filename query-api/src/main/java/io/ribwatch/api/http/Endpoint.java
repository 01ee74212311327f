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
import static io.ribwatch.api.http.Param.ORIGIN;
import static io.ribwatch.api.http.Param.PEER;
import static io.ribwatch.api.http.Param.PREFIX;
import static io.ribwatch.api.http.Param.RD;
import static io.ribwatch.api.http.Param.RECEIVER;
import static io.ribwatch.api.http.Param.RESOLUTION;
import static io.ribwatch.api.http.Param.ROUTER;
import static io.ribwatch.api.http.Param.ROUTE_TARGET;
import static io.ribwatch.api.http.Param.RPKI;
import static io.ribwatch.api.http.Param.SEVERITY;
import static io.ribwatch.api.http.Param.STATE;
import static io.ribwatch.api.http.Param.TO;
import static io.ribwatch.api.http.Param.TRUST_ANCHOR;
import static io.ribwatch.api.http.Param.VIEW;

import io.vertx.core.http.HttpServerRequest;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which parameters each operation takes. Both the check of a request and the OpenAPI document come from here. A
 * constant is its operation's ID in upper case.
 */
public enum Endpoint {
    GET_STATUS,
    WHOAMI,
    LIST_ROUTERS,
    GET_ROUTER,
    RETIRE_ROUTER,
    LIST_ROUTER_EVENTS,
    LIST_PEERS,
    GET_PEER,
    LIST_PEER_EVENTS,
    LIST_PEER_STATISTICS,
    LIST_ROUTES,
    EXPORT_MRT,
    DIFF_ROUTES,
    LIST_HISTORY,
    LIST_LINK_STATE_NODES,
    LIST_LINK_STATE_LINKS,
    LIST_LINK_STATE_PREFIXES,
    LIST_PREFIXES,
    GET_ASN,
    LIST_POLICY_EFFECTS,
    LIST_CHURN,
    LIST_SERIES,
    RANK_PEERS,
    RANK_PREFIXES,
    RANK_ORIGINS,
    COUNT_PREFIX_LENGTHS,
    COUNT_PATH_LENGTHS,
    LIST_UPDATE_RATES,
    LIST_DEAD_LETTERS,
    GET_VALIDITY,
    LIST_VRPS,
    LIST_ASPAS,
    LIST_RPKI_CHANGES,
    GET_RPKI_SUMMARY,
    LIST_INVALIDS,
    WHAT_IF,
    ACCEPT_RPKI_SET,
    LIST_ALERTS,
    GET_ALERT,
    ACKNOWLEDGE_ALERT,
    UNACKNOWLEDGE_ALERT,
    LIST_SILENCES,
    CREATE_SILENCE,
    END_SILENCE,
    LIST_DELIVERIES,
    LIST_RECEIVERS,
    TEST_RECEIVER;

    /** @throws ProblemException if the request has a parameter that this operation does not take */
    public Query read(HttpServerRequest request) {
        return read(request.path(), request.query());
    }

    public Query read(String path, @Nullable String encoded) {
        return Query.parse(path, encoded, parameters());
    }

    public List<Param> parameters() {
        return switch (this) {
            case GET_STATUS, GET_ROUTER, RETIRE_ROUTER, GET_PEER -> List.of();
            case LIST_ROUTERS, LIST_DEAD_LETTERS -> paged(List.of());
            case WHOAMI -> List.of(Param.OPTIONAL);
            case LIST_PEERS -> paged(List.of(ROUTER, STATE));
            case LIST_ROUTER_EVENTS, LIST_PEER_EVENTS, LIST_PEER_STATISTICS -> paged(List.of(FROM, TO));
            case EXPORT_MRT -> List.of(AT, VIEW, PEER);
            case LIST_ROUTES -> paged(routeFilters(), AT);
            case DIFF_ROUTES, LIST_HISTORY -> paged(routeFilters(), FROM, TO);
            case LIST_LINK_STATE_NODES, LIST_LINK_STATE_LINKS, LIST_LINK_STATE_PREFIXES ->
                paged(List.of(ROUTER, PEER, VIEW));
            case LIST_PREFIXES -> paged(List.of(PREFIX, MATCH, ORIGIN, MULTIPLE_ORIGINS, ROUTER, PEER, VIEW));
            case GET_ASN -> List.of(ROUTER, PEER, VIEW);
            case LIST_POLICY_EFFECTS -> paged(List.of(DIRECTION, CHANGE, FAMILY, PREFIX, MATCH, RD));
            case LIST_SERIES -> paged(List.of(BUCKET, ROUTER, PEER, VIEW, FAMILY, FROM, TO));
            case RANK_PEERS -> List.of(RESOLUTION, ROUTER, PEER, VIEW, FAMILY, FROM, TO, LIMIT);
            case RANK_PREFIXES, RANK_ORIGINS -> List.of(ROUTER, PEER, VIEW, FAMILY, FROM, TO, LIMIT);
            case COUNT_PREFIX_LENGTHS, COUNT_PATH_LENGTHS -> List.of(ROUTER, PEER, VIEW, FAMILY, EXACT);
            case LIST_UPDATE_RATES -> paged(List.of(VIEW, FAMILY, FROM, TO));
            case LIST_CHURN -> paged(List.of(RESOLUTION, ROUTER, PEER, VIEW, FAMILY, FROM, TO));
            case GET_VALIDITY -> List.of(PREFIX, ASN, AT);
            case LIST_VRPS -> paged(List.of(PREFIX, MATCH, ASN, TRUST_ANCHOR, AT));
            case LIST_ASPAS -> paged(List.of(ASN, AT));
            case LIST_RPKI_CHANGES -> paged(List.of(PREFIX, ASN, FROM, TO));
            case GET_RPKI_SUMMARY -> paged(List.of(ROUTER, PEER, VIEW, FAMILY, FROM, TO));
            case LIST_INVALIDS -> paged(List.of(ROUTER, PEER, VIEW, FAMILY, ORIGIN));
            case WHAT_IF -> paged(List.of(PREFIX, ASN, MAX_LENGTH, ACTION, ROUTER, PEER, VIEW));
            case ACCEPT_RPKI_SET -> List.of(ID);
            case LIST_ALERTS -> paged(List.of(STATE, NAME, SEVERITY, FROM, TO));
            case LIST_SILENCES -> paged(List.of(STATE));
            case LIST_DELIVERIES -> paged(List.of(RECEIVER, STATE));
            case LIST_RECEIVERS -> paged(List.of());
            case GET_ALERT, ACKNOWLEDGE_ALERT, UNACKNOWLEDGE_ALERT, CREATE_SILENCE, END_SILENCE, TEST_RECEIVER ->
                List.of();
        };
    }

    public boolean requires(Param param) {
        return switch (this) {
            case DIFF_ROUTES -> param == FROM;
            case GET_VALIDITY, WHAT_IF -> param == PREFIX || param == ASN;
            default -> false;
        };
    }

    private static List<Param> routeFilters() {
        return List.of(
                PREFIX,
                MATCH,
                ROUTER,
                PEER,
                VIEW,
                FAMILY,
                RD,
                ORIGIN,
                AS_PATH,
                COMMUNITY,
                ROUTE_TARGET,
                NEXT_HOP,
                RPKI);
    }

    private static List<Param> paged(List<Param> filters, Param... more) {
        return Stream.of(filters, List.of(more), List.of(LIMIT, CURSOR))
                .flatMap(List::stream)
                .toList();
    }
}
