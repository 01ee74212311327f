package io.ribwatch.network;

import io.ribwatch.rpki.LocalAs;
import io.ribwatch.rpki.Neighbor;
import io.ribwatch.rpki.Peers;
import io.ribwatch.rpki.Role;
import io.ribwatch.rpki.RoleSettings;
import io.ribwatch.wire.attribute.AsPath;
import io.ribwatch.wire.attribute.Confederation;
import io.ribwatch.wire.bmp.View;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The network file applied to the sessions that routers report. Every service asks here whether a session is internal, what
 * a neighbour is to us, and where a route entered the network. It is immutable.
 *
 * <p>A session's role is the file's, or else that of its RFC 9234 capability, or else that of the settings. A session is
 * internal if both its ends have one AS, or if its AS is ours and nothing gives it a role. Imported archives and the view
 * from outside are not our network, so they add no AS to ours.
 */
public final class Network {
    private final NetworkFile file;
    private final Map<NeighborEntry.Selector, NeighborEntry> entries = new HashMap<>();
    private final Map<Integer, Session> sessions = new TreeMap<>();
    private final Map<Long, List<Session>> externalByAsn = new HashMap<>();

    /** The sessions between two different ASes, by their local AS and their peer's. */
    private final Map<List<Long>, List<Session>> byEnds = new HashMap<>();

    private final Map<Long, Set<Role>> rolesByAsn = new HashMap<>();
    private final Set<Long> ours = new TreeSet<>();
    private final Set<String> blackholes = new HashSet<>(Set.of("65535:666"));
    private final Map<String, String> communityNames = new HashMap<>();
    private final RoleSettings roles;
    private final Confederation confederation;

    /** @param peers all of them */
    public Network(NetworkFile file, RoleSettings settings, Collection<StoredPeer> peers) {
        this.file = file;
        file.communities().stream()
                .filter(NetworkFile.Community::blackhole)
                .forEach(known -> blackholes.add(known.community()));
        file.communities()
                .forEach(known -> Optional.ofNullable(known.name())
                        .ifPresent(name -> communityNames.put(known.community(), name)));
        Map<Long, Role> byAsn = new HashMap<>(settings.byAsn());
        for (NeighborEntry entry : file.neighbors()) {
            entries.put(entry.selector(), entry);
            Long asn = entry.selector().asn();
            if (asn != null && entry.role() != null) {
                addRole(asn, entry.role());
                if (entry.selector().equals(new NeighborEntry.Selector(asn, null, null))) {
                    byAsn.put(asn, entry.role());
                }
            }
        }
        Peers paths = new Peers(peers.stream().map(StoredPeer::forPaths).toList());
        ours.addAll(file.asns());
        if (ours.isEmpty()) {
            peers.stream()
                    .filter(peer -> isLive(peer) && isInternet(peer))
                    .flatMap(peer ->
                            Stream.ofNullable(paths.get(peer.id()).local().own()))
                    .filter(asn -> asn != 0)
                    .forEach(ours::add);
        }
        for (StoredPeer peer : peers) {
            Session session = describe(peer, paths.get(peer.id()), settings);
            if (sessions.put(peer.id(), session) == null && isLive(peer)) {
                index(session);
            }
        }
        settings.byAsn().forEach((asn, role) -> rolesByAsn.putIfAbsent(asn, Set.of(role)));
        rolesByAsn.forEach((asn, all) -> {
            if (all.size() == 1) {
                byAsn.put(asn, all.iterator().next());
            }
        });
        roles = new RoleSettings(byAsn, settings.others());
        confederation = file.asns().isEmpty()
                ? Confederation.NONE
                : confederationOf(file.asns().get(0));
    }

    private Confederation confederationOf(long first) {
        Set<Long> inside = ours.stream().filter(asn -> rolesOf(asn).isEmpty()).collect(Collectors.toSet());
        Set<Long> members = new HashSet<>(inside);
        sessions.values().stream()
                .filter(session -> session.isMonitored() && session.internet())
                .flatMap(session -> Stream.ofNullable(session.paths().local().own()))
                .filter(asn -> rolesOf(asn).isEmpty())
                .forEach(members::add);
        members.remove(0L);
        members.remove(first);
        return members.isEmpty()
                ? Confederation.NONE
                : new Confederation(
                        first,
                        inside,
                        members,
                        members.stream().filter(Bogons::isPrivate).collect(Collectors.toSet()));
    }

    private void index(Session session) {
        Long local = session.paths().local().own();
        if (local != null && local != session.asn()) {
            byEnds.computeIfAbsent(List.of(local, session.asn()), absent -> new ArrayList<>())
                    .add(session);
        }
        if (session.kind() == Session.Kind.EXTERNAL && session.internet()) {
            externalByAsn
                    .computeIfAbsent(session.asn(), absent -> new ArrayList<>())
                    .add(session);
            Optional.ofNullable(session.role()).ifPresent(role -> addRole(session.asn(), role));
        }
    }

    private void addRole(long asn, Role role) {
        rolesByAsn.computeIfAbsent(asn, absent -> EnumSet.noneOf(Role.class)).add(role);
    }

    private static boolean isLive(StoredPeer peer) {
        return peer.isMonitored() && !peer.isRetired();
    }

    private boolean isInternet(StoredPeer peer) {
        return peer.isGlobal() || peer.vrfNames().anyMatch(file.internetVrfs()::contains);
    }

    private Session describe(StoredPeer peer, Neighbor paths, RoleSettings settings) {
        if (peer.router().feed() == StoredPeer.Feed.OUTSIDE) {
            return new Session(peer, Session.Kind.OUTSIDE, true, null, NeighborEntry.NONE, paths);
        }
        if (peer.isLocRib()) {
            return new Session(peer, Session.Kind.LOC_RIB, isInternet(peer), null, NeighborEntry.NONE, paths);
        }
        List<String> router = List.of(
                peer.router().name().toLowerCase(Locale.ROOT),
                peer.router().address().toString());
        NeighborEntry entry = NeighborEntry.Selector.fitting(peer.asn(), router, peer.address())
                .map(entries::get)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(NeighborEntry.NONE);
        Role role = Stream.of(entry.role(), paths.declared(), settings.byAsn().get(peer.asn()))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
        Long local = paths.local().own();
        // An entry for all of a router's sessions gives no role to those between our own ASes.
        boolean named = role != null
                && (entry.role() == null
                        || entry.selector().asn() != null
                        || entry.selector().address() != null);
        boolean sameAs = local == null ? isOurs(peer.asn()) : local == peer.asn();
        return sameAs || (isOurs(peer.asn()) && !named)
                ? new Session(peer, Session.Kind.INTERNAL, isInternet(peer), null, entry, inside(paths))
                : new Session(
                        peer,
                        Session.Kind.EXTERNAL,
                        isInternet(peer),
                        role,
                        entry,
                        new Neighbor(peer.asn(), paths.local(), role));
    }

    /** Between two ASes that the file lists as ours, paths read as they do over iBGP. */
    private Neighbor inside(Neighbor paths) {
        Long local = paths.local().own();
        if (local == null || local == paths.asn() || !file.asns().containsAll(List.of(local, paths.asn()))) {
            return paths;
        }
        return new Neighbor(local, new LocalAs(local, Set.copyOf(file.asns())), null);
    }

    public NetworkFile file() {
        return file;
    }

    /** In order of ID. */
    public Collection<Session> sessions() {
        return sessions.values();
    }

    public Optional<Session> session(int peerId) {
        return Optional.ofNullable(sessions.get(peerId));
    }

    /**
     * The sessions that have a role and a tag. What is null fits all.
     *
     * @param role as {@link NeighborEntry#role(String)} takes it
     * @param tag as {@link NeighborEntry#tag} returns it
     */
    public Set<Integer> peerIds(@Nullable String role, @Nullable String tag) {
        return sessions.values().stream()
                .filter(having(role, tag))
                .map(Session::id)
                .collect(Collectors.toSet());
    }

    /** The test of {@link #peerIds}. */
    public Predicate<Session> having(@Nullable String role, @Nullable String tag) {
        Role wanted = role == null ? null : NeighborEntry.role(role);
        return session -> (wanted == null || shownRole(session) == wanted)
                && (tag == null || session.entry().hasTag(tag));
    }

    /** The role that lists show and filter by: a session's own, or for an external one the default of the settings. */
    public @Nullable Role shownRole(Session session) {
        return session.role() != null || session.kind() != Session.Kind.EXTERNAL
                ? session.role()
                : session.paths().role(new RoleSettings(Map.of(), roles.others()));
    }

    /**
     * What {@link #origin} does to the routes that we originate, in a form that a search can apply without knowing their
     * sessions.
     */
    public Confederation confederation() {
        return confederation;
    }

    /** Those of these communities that the file names, with their names. */
    public Map<String, String> communityNames(Stream<String> communities) {
        Map<String, String> names = new TreeMap<>();
        communities
                .filter(communityNames::containsKey)
                .forEach(community -> names.put(community, communityNames.get(community)));
        return names;
    }

    /** The sessions of our routers with another network's AS, outside private VRFs. */
    public List<Session> sessionsWith(long asn) {
        return externalByAsn.getOrDefault(asn, List.of());
    }

    /** The same session as the neighbour's own router reports it, if that one sends BMP too. */
    public Optional<Session> otherEnd(Session session) {
        Long local = session.paths().local().own();
        return byEnds.getOrDefault(Arrays.asList(session.asn(), local), List.of()).stream()
                .filter(other ->
                        other.peer().router().id() != session.peer().router().id())
                .filter(other -> other.peer().hasLocalAddress(session.peer().address())
                        || session.peer().hasLocalAddress(other.peer().address()))
                .findFirst();
    }

    /** The roles of ASes, for the paths of routes that came over internal sessions. */
    public RoleSettings roles() {
        return roles;
    }

    /** All that an AS is to us, on any session or by the file alone. */
    public Set<Role> rolesOf(long asn) {
        return rolesByAsn.getOrDefault(asn, Set.of());
    }

    /** The ASes that have a role on some session, or by the file alone. */
    public Set<Long> asnsWith(Role role) {
        return rolesByAsn.keySet().stream()
                .filter(asn -> rolesOf(asn).contains(role))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    public Set<Long> ourAsns() {
        return Collections.unmodifiableSet(ours);
    }

    public boolean isOurs(long asn) {
        return ours.contains(asn);
    }

    /** For a sentence: "North (AS64501)", or the number alone if the file has no name for it. */
    public String title(long asn) {
        return Stream.concat(
                        Stream.ofNullable(entries.get(new NeighborEntry.Selector(asn, null, null))),
                        sessionsWith(asn).stream().map(Session::entry))
                .flatMap(entry -> Stream.ofNullable(entry.name()))
                .findFirst()
                .map(name -> name + " (AS" + asn + ")")
                .orElse("AS" + asn);
    }

    /** @param communities of any kind, in the text that routes show */
    public boolean isBlackhole(Collection<String> communities) {
        return !Collections.disjoint(blackholes, communities);
    }

    /**
     * The ASes that a route passed before it entered our network, nearest first and without repeats in a row. Empty for a
     * route that we originate.
     */
    public List<Long> outsidePath(Session session, View view, AsPath path) {
        boolean received = !view.isOutbound() && session.isExternal(path);
        AsPath stripped =
                session.kind() == Session.Kind.OUTSIDE ? path : session.paths().outside(path);
        List<Long> asns = new ArrayList<>();
        for (AsPath.Segment segment : stripped.segments()) {
            for (Long asn : segment.kind().isConfederation() ? List.<Long>of() : segment.asns()) {
                boolean skipped = asns.isEmpty()
                        ? !received && isLeadingCopy(session, view, asn)
                        : asns.get(asns.size() - 1).equals(asn);
                if (!skipped) {
                    asns.add(asn);
                }
            }
        }
        return asns;
    }

    /** An AS of ours that has a role is a neighbour like any other, once the router's own AS is behind. */
    private boolean isLeadingCopy(Session session, View view, long asn) {
        return isOurs(asn)
                ? rolesOf(asn).isEmpty()
                : view.isOutbound() && session.paths().local().instance().contains(asn);
    }

    /** Whether a route was made within our own network. What an external peer sent never was. */
    public boolean isOriginatedHere(Session session, View view, AsPath path) {
        return (view.isOutbound() || !session.isExternal(path))
                && outsidePath(session, view, path).isEmpty();
    }

    /**
     * The AS to judge a route by. One that we originate in a confederation has the confederation's AS, and one that an
     * external peer sent with no AS of the outside has that peer's.
     *
     * @param stored by RFC 6811, from the path and the session's local AS alone
     */
    public @Nullable Long origin(Session session, View view, AsPath path, @Nullable Long stored) {
        if (!outsidePath(session, view, path).isEmpty()) {
            return stored;
        }
        if (!view.isOutbound() && session.isExternal(path)) {
            // A route server may hand our own route back as it got it.
            boolean handedBack = !path.segments().isEmpty() && !Role.addsItsAs(session.role());
            return handedBack || session.asn() == 0 ? stored : Long.valueOf(session.asn());
        }
        return stored == null && !file.asns().isEmpty()
                ? file.asns().get(0)
                : confederation.origin(stored, path.toString());
    }
}
