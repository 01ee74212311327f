package io.ribwatch.api.routes;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.ribwatch.api.verdicts.Verdict;
import io.ribwatch.network.Network;
import io.ribwatch.ribpostgres.read.RouteVersion;
import io.ribwatch.ribpostgres.read.SetColumns;
import io.ribwatch.ribpostgres.read.SetColumns.Column;
import io.ribwatch.wire.attribute.VerbatimAttributes;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/**
 * All that one version of a route says.
 *
 * @param more the fields that only some routes have, such as {@code nlri}; JSON has them beside the others
 */
public record Attributes(
        List<?> labels,
        @Nullable String origin,
        @Nullable Long originAsn,

        @Schema(description = "Without confederation segments. A nested array is an AS_SET.")
        List<Object> asPath,

        List<Object> confederationPath,

        @Schema(description = "The whole path as routers print it.")
        String asPathText,

        @Nullable String nextHop,
        @Nullable String linkLocalNextHop,
        @Nullable Long med,
        @Nullable Long localPref,
        List<String> communities,
        List<String> largeCommunities,
        List<String> extendedCommunities,

        @Schema(description = "The network file's names for those of its communities that have one.")
        Map<String, String> communityNames,

        boolean atomicAggregate,
        @Nullable Long aggregatorAsn,
        @Nullable String aggregatorAddress,
        @Nullable String originatorId,
        List<String> clusterList,

        @JsonUnwrapped Verdict verdict,

        @Schema(hidden = true) @JsonAnyGetter Map<String, Object> more) {

    /** With no names for its communities. */
    public static Attributes of(RouteVersion version, Verdict verdict) {
        return of(version, verdict, communities -> Map.of());
    }

    public static Attributes of(RouteVersion version, Verdict verdict, Network network) {
        return of(version, verdict, network::communityNames);
    }

    private static Attributes of(
            RouteVersion version, Verdict verdict, Function<Stream<String>, Map<String, String>> names) {
        SetColumns set = version.attributes();
        Map<String, Object> more = new LinkedHashMap<>(set.other().getMap());
        more.remove(VerbatimAttributes.FIELD);
        more.putAll(version.detail());
        List<String> communities = set.words(Column.COMMUNITIES);
        List<String> largeCommunities = set.words(Column.LARGE_COMMUNITIES);
        List<String> extendedCommunities = set.words(Column.EXTENDED_COMMUNITIES);
        List<?> sids = ServiceSids.of(more, extendedCommunities);
        if (!sids.isEmpty()) {
            more.put("srv6_sids", sids);
        }
        String pathText = version.asPath();
        PathJson path = PathJson.of(pathText);
        return new Attributes(
                more.remove("labels") instanceof List<?> labels ? labels : List.of(),
                set.text(Column.ORIGIN),
                version.originAsn(),
                path.asPath(),
                path.confederationPath(),
                pathText,
                set.address(Column.NEXT_HOP),
                set.address(Column.LINK_LOCAL_NEXT_HOP),
                set.number(Column.MED),
                set.number(Column.LOCAL_PREF),
                communities,
                largeCommunities,
                extendedCommunities,
                names.apply(Stream.of(communities, largeCommunities, extendedCommunities)
                        .flatMap(List::stream)),
                Boolean.parseBoolean(set.text(Column.ATOMIC_AGGREGATE)),
                set.number(Column.AGGREGATOR_ASN),
                set.address(Column.AGGREGATOR_ADDRESS),
                set.address(Column.ORIGINATOR_ID),
                set.words(Column.CLUSTER_LIST),
                verdict,
                more);
    }
}
