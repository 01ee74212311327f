package io.ribwatch.rpkisync.data;

import io.ribwatch.rpki.Vrp;
import io.ribwatch.wire.bytes.CountedInput;
import io.ribwatch.wire.net.Prefix;
import io.ribwatch.wire.text.SavedText;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Local exceptions (RFC 8416, and version 2's ASPAs): filters first, then assertions. BGPsec keys are passed over. */
public final class Slurm {
    private static final long MAX_BYTES = 16 << 20;
    private static final String TRUST_ANCHOR = "slurm";

    private record Filter(@Nullable Prefix prefix, @Nullable Long asn) {
        boolean drops(Vrp vrp) {
            return (asn == null || asn == vrp.asn()) && (prefix == null || prefix.covers(vrp.prefix()));
        }
    }

    private final List<Filter> filters = new ArrayList<>();
    private final Set<Long> droppedCustomers = new HashSet<>();
    private final List<Vrp> vrps = new ArrayList<>();
    private final List<Map.Entry<Long, List<Long>>> aspas = new ArrayList<>();
    private String version = "";

    public static Slurm none() {
        return new Slurm();
    }

    /** A member that RFC 8416 does not know is an error: a misspelt one would change what a filter drops. */
    public static Slurm read(InputStream bytes) throws IOException {
        Slurm slurm = new Slurm();
        JsonStream.readDocument(SavedText.open(CountedInput.bounded(bytes, MAX_BYTES, Instant.MAX)), slurm::section);
        if (!slurm.version.matches("[12](\\.0)?")) {
            throw new IOException("'slurmVersion' must be 1 or 2");
        }
        return slurm;
    }

    private boolean section(String name, JsonStream value) throws IOException {
        switch (name) {
            case "slurmversion" -> version = value.text().strip();
            case "validationoutputfilters" -> value.members(this::filters);
            case "locallyaddedassertions" -> value.members(this::assertions);
            default -> throw unknown(name, "slurmVersion, validationOutputFilters, locallyAddedAssertions");
        }
        return true;
    }

    private boolean filters(String name, JsonStream value) throws IOException {
        return switch (name) {
            case "prefixfilters" ->
                value.entries(entry -> {
                    entry.allowOnly("prefix", "asn", "comment");
                    String prefix = entry.text("prefix");
                    String asn = prefix.isEmpty() ? entry.required("asn") : entry.text("asn");
                    filters.add(new Filter(
                            prefix.isEmpty() ? null : Fields.prefix(prefix), asn.isEmpty() ? null : Fields.asn(asn)));
                });
            case "aspafilters" ->
                value.entries(entry -> {
                    entry.allowOnly("customerAsn", "customerAsid", "comment");
                    droppedCustomers.add(Fields.asn(entry.required("customerAsn", "customerAsid")));
                });
            case "bgpsecfilters" -> false;
            default -> throw unknown(name, "prefixFilters, aspaFilters, bgpsecFilters");
        };
    }

    private boolean assertions(String name, JsonStream value) throws IOException {
        return switch (name) {
            case "prefixassertions" ->
                value.entries(entry -> {
                    entry.allowOnly("prefix", "asn", "maxPrefixLength", "comment");
                    vrps.add(Fields.vrp(
                            entry.required("asn"),
                            entry.required("prefix"),
                            entry.text("maxPrefixLength"),
                            TRUST_ANCHOR));
                });
            case "aspaassertions" ->
                value.entries(entry -> aspas.add(Map.entry(
                        Fields.asn(entry.required("customerAsn", "customerAsid")),
                        entry.asns("providerAsns", "providerSet", "providers"))));
            case "bgpsecassertions" -> false;
            default -> throw unknown(name, "prefixAssertions, aspaAssertions, bgpsecAssertions");
        };
    }

    private static IllegalArgumentException unknown(String name, String known) {
        return new IllegalArgumentException("'" + name + "' is not one of " + known);
    }

    public Payload applyTo(Payload source) {
        if (filters.isEmpty() && droppedCustomers.isEmpty() && vrps.isEmpty() && aspas.isEmpty()) {
            return source;
        }
        Payload.Builder result = new Payload.Builder();
        source.vrps().list().stream()
                .filter(vrp -> filters.stream().noneMatch(filter -> filter.drops(vrp)))
                .forEach(result::add);
        source.aspas().forEach((customer, providers) -> {
            if (!droppedCustomers.contains(customer)) {
                result.add(customer, providers);
            }
        });
        vrps.forEach(result::add);
        aspas.forEach(aspa -> result.add(aspa.getKey(), aspa.getValue()));
        return result.build();
    }
}
