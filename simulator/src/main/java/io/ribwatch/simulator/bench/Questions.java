package io.ribwatch.simulator.bench;

import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bmp.View;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;

/** Searches that find little in much data, and the routers and history that make them so. */
record Questions(BenchStack stack, Internet internet, Plan plan, Routers routers) {
    private static final String ROUTE_SERVER = "rs";
    private static final int MAX_CLIENTS = 2000;
    private static final int GROUPS_PER_CLIENT = 20;
    private static final int HANDFUL = 5;
    private static final long SECOND_ORIGIN = 64_510;

    // Above the peers of all other measures. No AS of these is from 64990 to 64999.
    private static final int POLICY_PEER = 1998;
    private static final int SECOND_ORIGIN_PEER = 1999;
    private static final int FIRST_CLIENT = 2000;

    void measure(Dumps dumps, Changes changes) throws IOException, SQLException {
        Stored stored = new Stored(stack);
        int clients = Math.max(4, Math.min(MAX_CLIENTS, plan.routes() / 500));
        routers.load(List.of(policy(dumps), secondOrigins(dumps), routeServer(dumps, clients)));

        // The history comes to two rows for each route of a table, and the flaps are at least half of that.
        Changes.Flaps flaps = changes.flaps(Math.max(plan.routes(), 2L * plan.routes() - stored.historyRows()));
        Instant before = Instant.now();
        routers.load(flaps.away());
        routers.load(flaps.back());
        Instant after = Instant.now();
        Idle.of(stack, plan).awaitCalm(1);

        Report.row(
                "Questions",
                "of %,d routes, %,d changes and a route server of %,d peers",
                stored.countedRoutes(),
                stored.historyRows(),
                clients);
        String noMatch = "?as_path=_6499%5B0-9%5D_";
        ask("/routes?as_path=_6499[0-9]_", "/routes" + noMatch);
        ask("/history?as_path=_6499[0-9]_", "/history" + noMatch);
        ask("/routes/diff over flaps that cancel out", "/routes/diff?from=" + before + "&to=" + after);
        ask("/history?rpki=invalid");
        ask("/prefixes?multiple_origins=true");
        long policyPeer = stack.get("/peers?router=" + Internet.router(POLICY_PEER))
                .at("/items/0/id")
                .asLong();
        ask("/peers/{id}/policy", "/peers/" + policyPeer + "/policy");
        ask("/prefixes?router=" + ROUTE_SERVER);
        ask("/rpki/invalids?router=" + ROUTE_SERVER);
        OpenBmpPanels.measure(stack, flaps.origin());
    }

    private void ask(String path) {
        ask(path, path);
    }

    private void ask(String measure, String path) {
        Question.time("  " + measure, () -> Question.Answer.of(stack.get(path)));
    }

    /** The full table before and after a policy that changes a handful of routes. */
    private Dump policy(Dumps dumps) {
        String router = Internet.router(POLICY_PEER);
        BmpWriter afterPolicy = Internet.peer(POLICY_PEER).in(View.IN_POST);
        List<Internet.Group> table = internet.shuffled(POLICY_PEER);
        List<Internet.Group> changed = handful();
        return dumps.write(router, out -> {
            out.message(Dump.initiation(router));
            out.session(internet, POLICY_PEER, table);
            for (Internet.Group group : table) {
                out.announcement(
                        group, internet.update(POLICY_PEER, afterPolicy, group, changed.contains(group) ? 1 : 0));
            }
            out.endOfRib(afterPolicy);
        });
    }

    private Dump secondOrigins(Dumps dumps) {
        String router = Internet.router(SECOND_ORIGIN_PEER);
        List<Internet.Group> groups = handful().stream()
                .map(group -> new Internet.Group(group.number(), SECOND_ORIGIN, group.prefixes()))
                .toList();
        return dumps.write(router, out -> {
            out.message(Dump.initiation(router));
            out.session(internet, SECOND_ORIGIN_PEER, groups);
        });
    }

    /** Each client has groups of its own. */
    private Dump routeServer(Dumps dumps, int clients) {
        List<Internet.Group> groups = internet.shuffled(FIRST_CLIENT);
        return dumps.write(ROUTE_SERVER, out -> {
            out.message(Dump.initiation(ROUTE_SERVER));
            for (int client = 0; client < clients; client++) {
                int first = client * GROUPS_PER_CLIENT;
                out.session(internet, FIRST_CLIENT + client, groups.subList(first, first + GROUPS_PER_CLIENT));
            }
        });
    }

    /** Groups of one route each. */
    private List<Internet.Group> handful() {
        return internet.groups().stream()
                .filter(group -> group.prefixes().size() == 1)
                .limit(HANDFUL)
                .toList();
    }
}
