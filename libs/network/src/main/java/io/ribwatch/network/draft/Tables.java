package io.ribwatch.network.draft;

import io.ribwatch.network.Network;
import io.ribwatch.network.Session;
import io.ribwatch.rpki.Role;
import io.ribwatch.wire.bmp.View;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The sessions of our own routers, with the sizes of their tables. */
public final class Tables {
    private static final int MAX_SAMPLED = 6000;

    private final Network network;
    private final Map<Integer, List<Table>> byPeer;

    public Tables(Network network, Collection<Table> tables) {
        this.network = network;
        byPeer = tables.stream().collect(Collectors.groupingBy(Table::peerId));
    }

    /** The tables whose first routes are evidence, with the providers' first. */
    public List<Table> toSample() {
        return Stream.concat(
                        neighbors()
                                .filter(session -> session.role() == Role.PROVIDER)
                                .flatMap(this::taken),
                        neighbors()
                                .filter(session -> session.role() == null)
                                .flatMap(session -> Stream.concat(taken(session), sent(session))))
                .filter(table -> table.routes() > 0)
                .limit(MAX_SAMPLED)
                .toList();
    }

    Network network() {
        return network;
    }

    Stream<Session> sessions() {
        return network.sessions().stream()
                .filter(session -> session.isMonitored() && !session.peer().isRetired());
    }

    /** The sessions with other networks, outside private VRFs. */
    Stream<Session> neighbors() {
        return sessions().filter(session -> session.kind() == Session.Kind.EXTERNAL && session.internet());
    }

    Stream<Table> of(Session session) {
        return byPeer.getOrDefault(session.id(), List.of()).stream();
    }

    /** For each family, the routes that we accept, or else those that we receive. */
    Stream<Table> taken(Session session) {
        return Stream.of(false, true)
                .flatMap(v6 -> find(session, View.IN_POST, v6).or(() -> find(session, View.IN_PRE, v6)).stream());
    }

    /** The routes before export policy say nothing about a neighbour. */
    Stream<Table> sent(Session session) {
        return of(session).filter(table -> table.view() == View.OUT_POST);
    }

    Optional<Table> find(Session session, View view, boolean v6) {
        return of(session)
                .filter(table -> table.view() == view && table.v6() == v6)
                .findFirst();
    }
}
