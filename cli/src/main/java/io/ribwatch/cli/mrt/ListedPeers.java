package io.ribwatch.cli.mrt;

import io.ribwatch.command.Failure;
import io.ribwatch.wire.mrt.MrtPeer;
import io.ribwatch.wire.net.IpAddress;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * For each link-local address, the peers that the latest dump of a main table has listed there with a BGP ID. The stored
 * peers do not tell that: a listed peer may have no routes, and a stored one may have been replaced. Where later files
 * need the list, it is stored as the router's information, together with the end of a file's import.
 */
final class ListedPeers {
    private static final String LINE = "link-local peer: ";

    private final Map<IpAddress, Set<MrtPeer>> byAddress = new TreeMap<>();

    /** The addresses that the dumps at {@link #time} have listed. */
    private final Set<IpAddress> renewed = new HashSet<>();

    private long time;
    private int size;

    static boolean isLine(String information) {
        return information.startsWith(LINE);
    }

    static ListedPeers parse(List<String> information) {
        ListedPeers listed = new ListedPeers();
        information.stream()
                .filter(ListedPeers::isLine)
                .map(line -> line.substring(LINE.length()).split(" (AS)?", 3))
                .forEach(words -> listed.add(
                        new MrtPeer(IpAddress.parse(words[0]), Long.parseLong(words[1]), IpAddress.parse(words[2]))));
        return listed;
    }

    /** Takes a PEER_INDEX_TABLE. Those of one instant add up. */
    void renew(List<MrtPeer> index, long dumpTime) {
        if (dumpTime != time) {
            time = dumpTime;
            renewed.clear();
        }
        for (MrtPeer peer : index) {
            if (peer.address().isV6LinkLocal() && !peer.bgpId().isZero()) {
                if (renewed.add(peer.address())) {
                    size -= at(peer.address()).size();
                    byAddress.remove(peer.address());
                }
                add(peer);
            }
        }
    }

    private void add(MrtPeer peer) {
        Set<MrtPeer> peers = byAddress.computeIfAbsent(peer.address(), absent -> new LinkedHashSet<>());
        if (peers.add(peer) && ++size > PeerDrafts.MAX_PEERS) {
            throw new Failure("a file's dumps can list at most " + PeerDrafts.MAX_PEERS + " link-local peers");
        }
    }

    Set<MrtPeer> at(IpAddress address) {
        return byAddress.getOrDefault(address, Set.of());
    }

    /**
     * Only of the addresses at which an AS does not tell the peer.
     *
     * @param known the router's peers at an address
     */
    List<String> information(Function<IpAddress, Collection<MrtPeer>> known) {
        return byAddress.keySet().stream()
                .filter(address -> shareAnAs(Stream.concat(at(address).stream(), known.apply(address).stream())))
                .flatMap(address -> at(address).stream())
                .map(peer -> LINE + peer.address() + " " + peer.speaker())
                .toList();
    }

    private static boolean shareAnAs(Stream<MrtPeer> peers) {
        List<MrtPeer> distinct = peers.distinct().toList();
        return distinct.stream().map(MrtPeer::asn).distinct().count() < distinct.size();
    }
}
