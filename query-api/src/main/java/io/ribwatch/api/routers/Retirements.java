package io.ribwatch.api.routers;

import io.ribwatch.api.ApiSettings;
import io.ribwatch.api.http.ProblemException;
import io.ribwatch.events.Micros;
import io.ribwatch.events.v1.BmpRecord;
import io.ribwatch.events.v1.PeerRetired;
import io.ribwatch.events.v1.RouterRetired;
import io.ribwatch.service.Cluster;
import io.ribwatch.service.Publisher;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.concurrent.Semaphore;

/** Asks the writer to retire a router or a peer, through the topic that orders the request with the router's own events. */
@Singleton
final class Retirements {
    /** The publisher never gives a record up, so what waits for Kafka is bounded here. */
    private static final int MAX_UNACKNOWLEDGED = 64;

    private final Semaphore places = new Semaphore(MAX_UNACKNOWLEDGED);
    private final Cluster cluster;
    private final Publisher publisher;
    private final ApiSettings settings;

    Retirements(Cluster cluster, Publisher publisher, ApiSettings settings) {
        this.cluster = cluster;
        this.publisher = publisher;
        this.settings = settings;
    }

    Uni<Void> ofRouter(String routerKey) {
        return request(
                "router",
                routerKey,
                BmpRecord.newBuilder().setRetired(RouterRetired.newBuilder().setRouterKey(routerKey)));
    }

    Uni<Void> ofPeer(String routerKey, int peerId) {
        return request(
                "peer",
                routerKey,
                BmpRecord.newBuilder()
                        .setPeerRetired(
                                PeerRetired.newBuilder().setRouterKey(routerKey).setPeerId(peerId)));
    }

    private Uni<Void> request(String what, String routerKey, BmpRecord.Builder record) {
        Optional<String> problem = cluster.problem();
        if (problem.isPresent()) {
            throw ProblemException.unavailable("The " + what + " was not retired. " + problem.get());
        }
        int partitions = cluster.bmpTopic().partitions();
        if (!places.tryAcquire()) {
            throw ProblemException.unavailable("The " + what + " was not retired: " + MAX_UNACKNOWLEDGED
                    + " earlier requests are waiting for Kafka.");
        }
        record.setTimeMicros(Micros.now());
        // A timeout cancels only the copy, so the place is held until Kafka answers.
        return Uni.createFrom()
                .completionStage(publisher
                        .broadcast(record, routerKey, partitions)
                        .whenComplete((sent, failure) -> places.release())
                        .copy())
                .ifNoItem()
                .after(settings.kafkaTimeout())
                .fail()
                .onFailure()
                .transform(failure -> ProblemException.unavailable(
                        "Kafka has not confirmed the request. It may still take effect, and is safe to repeat."));
    }
}
