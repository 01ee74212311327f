package io.ribwatch.simulator.demo;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ribwatch.command.database.DatabaseUrl;
import io.ribwatch.command.folder.DataFolder;
import io.ribwatch.enrichment.DataSet;
import io.ribwatch.enrichment.Enrichment;
import io.ribwatch.enrichment.Kind;
import io.ribwatch.enrichment.Limits;
import io.ribwatch.enrichment.Source;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.net.Prefix;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the simulated registries say of the network, written in the real ones' formats and loaded as those are. */
final class Registries {
    private static final String REGISTRY = "DEMO";
    private static final List<String> WORDS = List.of(
            "Alder", "Birch", "Cedar", "Elm", "Fir", "Hazel", "Juniper", "Larch", "Maple", "Oak", "Pine", "Rowan",
            "Willow");
    private static final List<String> TRADES =
            List.of("Net", "Telecom", "Hosting", "Fibre", "Cloud", "Mobile", "Cable");
    private static final List<String> CITIES = List.of(
            "EU,NL,North Holland,Amsterdam,52.37,4.89",
            "EU,DE,Hesse,Frankfurt,50.11,8.68",
            "EU,GB,England,London,51.51,-0.13",
            "EU,CH,Zurich,Zürich,47.38,8.54",
            "NA,US,Illinois,Chicago,41.88,-87.63",
            "SA,BR,São Paulo,São Paulo,-23.55,-46.63",
            "AS,JP,Tokyo,Tokyo,35.68,139.69",
            "AF,KE,Nairobi,Nairobi,-1.29,36.82");

    private final Isp isp;
    /** Who holds each block. No two overlap. */
    private final Map<Prefix, Long> holders = new TreeMap<>();

    Registries(Isp isp) {
        this.isp = isp;
        Stream.concat(isp.roas.stream(), isp.world.addresses.unsigned().stream())
                .forEach(roa -> holders.putIfAbsent(roa.prefix(), roa.asn()));
    }

    void load(Path folder, DatabaseUrl database) throws IOException {
        Enrichment enrichment = new Enrichment(database);
        load(enrichment, DataSet.of(Kind.AS_NAMES), folder.resolve("asn.txt"), names());
        load(enrichment, new DataSet(Kind.IRR, REGISTRY), folder.resolve("routes.db"), routeObjects());
        load(enrichment, DataSet.of(Kind.PEERINGDB), folder.resolve("netixlan.json"), ports());
        load(enrichment, DataSet.of(Kind.GEO), folder.resolve("locations.csv"), locations());
    }

    private static void load(Enrichment enrichment, DataSet set, Path file, String text) throws IOException {
        DataFolder.write(file, text, "rw-r--r--");
        enrichment.refresh(set, List.of(Source.of(file)), Limits.standard(), true);
    }

    private String names() {
        return isp.world.graph.all().stream()
                .sorted()
                .map(asn -> asn + " SIM-" + name(asn).toUpperCase(Locale.ROOT).replace(' ', '-') + " - Simulated "
                        + name(asn) + ", " + city(asn).substring(3, 5))
                .collect(Collectors.joining("\n"));
    }

    static String name(long asn) {
        if (asn == AsGraph.OWN) {
            return "ISP";
        }
        return WORDS.get((int) (asn % WORDS.size())) + " "
                + (AsGraph.TIER_ONE.contains(asn) ? "Transit" : TRADES.get((int) (asn % TRADES.size())));
    }

    private static String city(long asn) {
        return CITIES.get(asn == AsGraph.OWN ? 0 : (int) (asn / 2 % CITIES.size()));
    }

    /** One network in eleven has registered nothing. */
    private String routeObjects() {
        return holders.entrySet().stream()
                .filter(block -> block.getValue() % 11 != 0)
                .map(block -> (block.getKey().address().v6() ? "route6: " : "route:  ") + block.getKey()
                        + "\ndescr:  Simulated " + name(block.getValue()) + "\norigin: AS" + block.getValue()
                        + "\nsource: " + REGISTRY + "\n")
                .collect(Collectors.joining("\n"));
    }

    private String ports() {
        ObjectNode answer = new ObjectMapper().createObjectNode();
        ArrayNode ports = answer.putArray("data");
        for (Neighbor neighbor : isp.neighbors) {
            if (neighbor.relation() == Relation.PEER) {
                int exchange = neighbor.router().number;
                ObjectNode port = ports.addObject()
                        .put("id", ports.size())
                        .put("asn", neighbor.asn())
                        .put("net_id", neighbor.asn())
                        .put("ix_id", exchange)
                        .put("ixlan_id", exchange)
                        .put(
                                "name",
                                "SIM-IX "
                                        + List.of("Amsterdam", "Frankfurt", "London")
                                                .get(exchange - 1))
                        .put("speed", 100_000);
                for (Session session : neighbor.sessions()) {
                    String address = session.address().toString();
                    port.put(address.contains(":") ? "ipaddr6" : "ipaddr4", address);
                }
            }
        }
        return answer.toPrettyString();
    }

    private String locations() {
        return holders.entrySet().stream()
                .map(block -> block.getKey().address() + "," + last(block.getKey()) + "," + city(block.getValue()))
                .collect(Collectors.joining("\n"));
    }

    /** No block is longer than 64 bits. */
    private static IpAddress last(Prefix block) {
        IpAddress first = block.address();
        return new IpAddress(first.v6(), first.high() | (-1L >>> block.length()), -1).masked(first.bits());
    }
}
