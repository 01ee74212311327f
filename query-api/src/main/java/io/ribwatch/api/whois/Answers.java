package io.ribwatch.api.whois;

import io.ribwatch.api.global.AsSearch;
import io.ribwatch.api.http.Refusals;
import io.ribwatch.api.routes.Route;
import io.ribwatch.api.routes.Routes;
import io.ribwatch.rib.query.PrefixMatch;
import io.ribwatch.rib.query.RouteQuery;
import io.ribwatch.rib.query.TableFilter;
import io.ribwatch.ribpostgres.read.Allowance;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.net.Prefix;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;

/** Answers whois questions with the searches of the HTTP API. */
@Singleton
final class Answers {
    /** The API's largest page. The most specific routes are chosen from these. */
    private static final int MOST_READ = 10_000;

    private static final Pattern GLOBAL_FAMILY = Pattern.compile("ipv[46]-(unicast|labeled)");
    private static final Comparator<Match> MOST_SPECIFIC_FIRST =
            Comparator.comparingInt((Match match) -> -match.length()).thenComparing(Match::router);

    /** A reply's text is held as it grows, as a string, and as bytes. */
    private static final int COPIES = 4;

    /** What a route is sorted by. The route itself can be large, and is made again from its place in the list. */
    private record Match(int index, int length, String router) {}

    private static final String HELP = """
            Ask with: whois -h HOST -p PORT QUESTION

              203.0.113.7 [PEER]      the routes that cover an address, the most specific first
              203.0.113.0/24 [PEER]   the routes to exactly this prefix
              AS64500                 an AS's prefixes and neighbours
              help                    this text

            PEER is a peer's address or AS, or the start of its address, its name or its router's name.""";

    private final Routes routes;
    private final AsSearch systems;
    private final int most;

    Answers(Routes routes, AsSearch systems, WhoisSettings settings) {
        this.routes = routes;
        this.systems = systems;
        most = settings.maxResults();
    }

    /** Never fails: a failure is a reply that names its cause. */
    Uni<Reply> to(String line, Allowance room) {
        return Uni.createFrom()
                .deferred(() -> answer(Question.parse(line), room))
                .onFailure(IllegalArgumentException.class)
                .recoverWithItem(
                        failure -> help(Reply.error("Invalid request.").remark(String.valueOf(failure.getMessage()))))
                .onFailure()
                .recoverWithItem(
                        failure -> Reply.error(Refusals.explain(failure).detail()));
    }

    private Uni<Reply> answer(Question question, Allowance room) {
        if (question instanceof Question.AboutRoutes about) {
            RouteQuery wanted = RouteQuery.of(
                    IpAddress.tryParse(about.peer())
                            .map(TableFilter.ALL::withPeer)
                            .orElse(TableFilter.ALL),
                    new PrefixMatch(
                            about.prefix(), about.exact() ? PrefixMatch.Mode.EXACT : PrefixMatch.Mode.COVERING));
            return routes.first(wanted, MOST_READ + 1).map(read -> list(about, read, room));
        }
        if (question instanceof Question.AboutAs about) {
            return systems.describe(about.asn(), TableFilter.ALL).map(system -> {
                Reply reply = new Reply();
                Records.system(reply, system, most);
                return reply;
            });
        }
        return Uni.createFrom().item(help(new Reply()));
    }

    private Reply list(Question.AboutRoutes about, List<Route> read, Allowance room) {
        List<Match> found = new ArrayList<>();
        for (int index = 0; index < Math.min(read.size(), MOST_READ); index++) {
            Route route = read.get(index);
            if (GLOBAL_FAMILY.matcher(route.table().family()).matches()
                    && about.wants(route.table().owner())) {
                int length = Prefix.parse(Objects.requireNonNull(route.name().prefix()))
                        .length();
                found.add(new Match(index, length, route.table().owner().router()));
            }
        }
        found.sort(MOST_SPECIFIC_FIRST);
        Reply reply = new Reply();
        for (Match match : found.subList(0, Math.min(found.size(), most))) {
            int before = reply.length();
            Records.route(reply, read.get(match.index()));
            if (!room.take((long) COPIES * (reply.length() - before))) {
                return reply.remark(
                        "INCOMPLETE: the API has no memory for more. Add a peer's address to the question.");
            }
        }
        if (found.size() > most || read.size() > MOST_READ) {
            return reply.remark("INCOMPLETE: there are more routes. Add a peer's address to the question.");
        }
        return found.isEmpty() ? reply.remark("No prefixes found.") : reply;
    }

    private static Reply help(Reply reply) {
        HELP.lines().forEach(reply::line);
        return reply;
    }
}
