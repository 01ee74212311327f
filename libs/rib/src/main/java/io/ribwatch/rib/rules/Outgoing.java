package io.ribwatch.rib.rules;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import io.ribwatch.events.Topics;
import io.ribwatch.events.v1.AttributeSet;
import io.ribwatch.events.v1.Change;
import io.ribwatch.events.v1.ChangeRecord;
import io.ribwatch.events.v1.DeadLetter;
import io.ribwatch.events.v1.RedumpCommand;
import io.ribwatch.events.v1.RouteName;
import io.ribwatch.events.v1.RouterIdentity;
import io.ribwatch.events.v1.StateChanged;
import io.ribwatch.events.v1.TableChanged;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The Kafka records that a batch causes, in order. What an import changes is no news, and causes none. */
public final class Outgoing {
    private static final int FULL_BYTES = 256 << 10;
    private static final int MAX_RAW_BYTES = 1 << 20;

    public record Message(String topic, @Nullable String key, ByteString value) {}

    private final List<Message> messages = new ArrayList<>();
    private final Map<Peer, ChangeDraft> drafts = new LinkedHashMap<>();

    boolean isEmpty() {
        return messages.isEmpty() && drafts.isEmpty();
    }

    void routeChanged(
            Table table,
            long time,
            String change,
            RouteName route,
            @Nullable Version before,
            @Nullable AttributeSet after) {
        if (table.peer.router.source.isNews()) {
            draft(table.peer)
                    .addRoute(
                            table.inEvents,
                            time,
                            change,
                            route,
                            before == null ? null : before.attributeIdBytes(),
                            after);
            sealIfFull(table.peer);
        }
    }

    void tableChanged(Table table, long time) {
        TableChanged.Builder body = TableChanged.newBuilder()
                .setTableId(table.id.value())
                .setView(table.view.toString())
                .setFamily(table.family.toString())
                .setState(table.state().toString())
                .setRoutes(table.routes());
        add(table.peer, Change.newBuilder().setTimeMicros(time).setTable(body).build());
    }

    void peerChanged(Peer peer, Batch.PeerChange event) {
        StateChanged.Builder body =
                body(event.state(), event.previous(), event.cause().reason());
        add(peer, Change.newBuilder().setTimeMicros(event.time()).setPeer(body).build());
    }

    void routerChanged(Router router, Batch.RouterChange event) {
        if (router.source.isNews()) {
            RouterIdentity identity = router.connection().getRouter();
            StateChanged.Builder body = body(event.state(), event.previous(), event.reason());
            ChangeRecord record = ChangeRecord.newBuilder()
                    .setRouterId(router.id.value())
                    .setRouter(identity)
                    .addChanges(Change.newBuilder().setTimeMicros(event.time()).setRouter(body))
                    .build();
            messages.add(new Message(Topics.CHANGES, identity.getKey(), record.toByteString()));
        }
    }

    /** @param connectionId null for every connection that started before {@code time} */
    void redump(long time, @Nullable Long connectionId, String reason) {
        RedumpCommand.Builder command =
                RedumpCommand.newBuilder().setTimeMicros(time).setReason(reason);
        Optional.ofNullable(connectionId).ifPresent(command::setConnectionId);
        messages.add(new Message(Topics.COMMANDS, null, command.build().toByteString()));
    }

    void deadLetter(DeadLetter.Builder letter, ByteString raw) {
        letter.setService("rib-writer").setRaw(raw.substring(0, Math.min(raw.size(), MAX_RAW_BYTES)));
        messages.add(new Message(Topics.DEAD_LETTERS, null, letter.build().toByteString()));
    }

    /** Ends the batch. */
    public List<Message> finish() {
        List.copyOf(drafts.keySet()).forEach(this::seal);
        return messages;
    }

    private static StateChanged.Builder body(Enum<?> state, @Nullable Enum<?> previous, String reason) {
        return StateChanged.newBuilder()
                .setState(state.toString())
                .setPreviousState(Objects.toString(previous, ""))
                .setReason(reason);
    }

    private void add(Peer peer, Change change) {
        if (peer.router.source.isNews()) {
            draft(peer).add(change);
            sealIfFull(peer);
        }
    }

    private ChangeDraft draft(Peer peer) {
        return drafts.computeIfAbsent(peer, absent -> new ChangeDraft());
    }

    private void sealIfFull(Peer peer) {
        if (draft(peer).bytes() >= FULL_BYTES) {
            seal(peer);
        }
    }

    private void seal(Peer peer) {
        RouterIdentity router = peer.router.connection().getRouter();
        ChangeRecord head = ChangeRecord.newBuilder()
                .setRouterId(peer.router.id.value())
                .setRouter(router)
                .setPeerId(peer.id.value())
                .setPeer(peer.identity().identity())
                .setPeerAsn((int) peer.facts.asn)
                .build();
        messages.add(new Message(
                Topics.CHANGES,
                Topics.key(router.getKey(), peer.identity().identity()),
                requireNonNull(drafts.remove(peer)).finish(head)));
    }
}
