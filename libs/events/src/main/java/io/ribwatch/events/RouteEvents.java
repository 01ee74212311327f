package io.ribwatch.events;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.protobuf.ByteString;
import io.ribwatch.events.v1.AttributeSet;
import io.ribwatch.events.v1.RouteName;
import io.ribwatch.wire.attribute.NextHop;
import io.ribwatch.wire.attribute.PathAttributes;
import io.ribwatch.wire.attribute.VerbatimAttributes;
import io.ribwatch.wire.bytes.Digest;
import io.ribwatch.wire.nlri.Nlri;
import io.ribwatch.wire.nlri.NlriList;
import io.ribwatch.wire.update.Update;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Turns an UPDATE's routes and attributes into their event form. */
final class RouteEvents {
    private static final ObjectMapper JSON = new ObjectMapper();

    private RouteEvents() {}

    static List<RouteName> announced(Update.Announcement announcement, IntFunction<List<String>> pathStatus) {
        NlriList list = announcement.list();
        List<RouteName> names = new ArrayList<>(list.routes().size());
        for (int i = 0; i < list.routes().size(); i++) {
            Nlri route = list.routes().get(i);
            List<String> status = pathStatus.apply(
                    announcement.firstPosition() + list.positions().get(i));
            names.add(name(route).setDetailJson(detail(route, status)).build());
        }
        return names;
    }

    /** RFC 4271 section 4.3: a route that an UPDATE both withdraws and announces is only announced. */
    static List<RouteName> withdrawn(Update.Withdrawal withdrawal, Update update) {
        Set<RouteName> announced = update.announcements().stream()
                .filter(announcement -> announcement.family().equals(withdrawal.family()))
                .flatMap(announcement -> announcement.list().routes().stream())
                .map(route -> name(route).build())
                .collect(Collectors.toSet());
        return withdrawal.routes().stream()
                .map(route -> name(route).build())
                .filter(name -> !announced.contains(name))
                .toList();
    }

    private static RouteName.Builder name(Nlri route) {
        RouteName.Builder name = RouteName.newBuilder()
                .setPrefix(Objects.toString(route.prefix(), ""))
                .setPathId((int) route.pathId());
        if (route.rd() != null) {
            name.setRd(route.rd().value());
        }
        if (!route.key().isEmpty()) {
            name.setKey(ByteString.copyFrom(Digest.of(route.key().getBytes(US_ASCII))));
        }
        return name;
    }

    private static String detail(Nlri route, List<String> status) {
        if (route.labels().isEmpty() && route.details().isEmpty() && status.isEmpty()) {
            return "";
        }
        Map<String, Object> detail = new LinkedHashMap<>();
        if (!route.labels().isEmpty()) {
            detail.put("labels", route.labels());
        }
        if (!route.details().isEmpty()) {
            detail.put("nlri", route.details());
        }
        if (!status.isEmpty()) {
            detail.put("path_status", status);
        }
        return json(detail);
    }

    /** Stored routes are compared by this ID: changing how it is made would turn every route into an update. */
    static ByteString attributeId(Update.Announcement announcement, @Nullable Long originAsn) {
        NextHop nextHop = announcement.nextHop();
        String rest = nextHop.address() + " " + nextHop.linkLocal() + " " + originAsn;
        return ByteString.copyFrom(Digest.of(announcement.attributes().digest(), rest.getBytes(US_ASCII)));
    }

    static AttributeSet attributeSet(ByteString id, Update.Announcement announcement, @Nullable Long originAsn) {
        PathAttributes attributes = announcement.attributes();
        AttributeSet.Builder set = AttributeSet.newBuilder()
                .setId(id)
                .setOrigin(Objects.toString(attributes.origin(), ""))
                .setAsPath(attributes.asPath().toString())
                .setNextHop(Objects.toString(announcement.nextHop().address(), ""))
                .setLinkLocalNextHop(Objects.toString(announcement.nextHop().linkLocal(), ""))
                .addAllCommunities(attributes.communities())
                .addAllLargeCommunities(attributes.largeCommunities())
                .addAllExtendedCommunities(attributes.extendedCommunities())
                .setAtomicAggregate(attributes.atomicAggregate())
                .setOriginatorId(Objects.toString(attributes.originatorId(), ""))
                .addAllClusterList(attributes.clusterList())
                .setOtherJson(json(other(attributes)));
        if (originAsn != null) {
            set.setOriginAsn(originAsn.intValue());
        }
        if (attributes.med() != null) {
            set.setMed(attributes.med().intValue());
        }
        if (attributes.localPref() != null) {
            set.setLocalPref(attributes.localPref().intValue());
        }
        if (attributes.aggregator() != null) {
            set.setAggregatorAsn((int) attributes.aggregator().asn())
                    .setAggregatorAddress(attributes.aggregator().address().toString());
        }
        return set.build();
    }

    private static Map<String, Object> other(PathAttributes attributes) {
        if (attributes.verbatim().isEmpty()) {
            return attributes.other();
        }
        Map<String, Object> other = new LinkedHashMap<>(attributes.other());
        other.put(VerbatimAttributes.FIELD, attributes.verbatim());
        return other;
    }

    private static String json(Map<String, Object> tree) {
        try {
            return tree.isEmpty() ? "" : JSON.writeValueAsString(tree);
        } catch (JsonProcessingException e) {
            throw new IllegalStateException("decoders yield only maps, lists and scalars", e);
        }
    }
}
