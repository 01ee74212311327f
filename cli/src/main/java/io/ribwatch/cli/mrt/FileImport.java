package io.ribwatch.cli.mrt;

import io.ribwatch.command.Failure;
import io.ribwatch.command.input.InputFile;
import io.ribwatch.command.input.Progress;
import io.ribwatch.events.Micros;
import io.ribwatch.events.Topics;
import io.ribwatch.events.v1.BmpConnection;
import io.ribwatch.events.v1.BmpRecord;
import io.ribwatch.events.v1.ConnectionOpened;
import io.ribwatch.events.v1.ImportedFile;
import io.ribwatch.events.v1.PeerBatch;
import io.ribwatch.events.v1.RouterIdentity;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.mrt.MrtReader;
import java.io.IOException;
import java.io.InputStream;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Sends one file as one connection of its router. The writer takes each peer's batches once and in order, so an
 * interrupted import goes on under the same connection, from the batches that the writer lacks.
 */
final class FileImport {
    private static final SecureRandom RANDOM = new SecureRandom();

    private final MrtFile file;
    private final Ledger ledger;
    private final Feeder feeder;
    private final BmpConnection connection;
    private final int lastPeerId;
    private final Set<ImportedPeer> earlierPeers;
    private final MainTables formerMain;
    private final MainTables main;
    private final PeerMatcher matcher;
    private final List<String> formerListing;
    private final Map<ImportedPeer, Long> applied;
    private final Map<ImportedPeer, Long> made = new HashMap<>();

    /** @param later the tables of the files that follow in the same command */
    FileImport(MrtFile file, List<FileOutline.Table> later, RouterIdentity router, Ledger ledger, Feeder feeder) {
        this.file = file;
        this.ledger = ledger;
        this.feeder = feeder;
        List<Ledger.Entry> files = ledger.files(router);
        List<Ledger.Peer> peers = ledger.peers(router);
        Optional<Ledger.Entry> begun = files.stream()
                .filter(entry -> entry.digest().equals(file.digest()))
                .findFirst();
        // The later connection wins, even if this machine's clock is behind that of the last import.
        long start = Math.max(
                Micros.now(),
                files.stream().mapToLong(Ledger.Entry::started).max().orElse(0) + 1);
        connection = BmpConnection.newBuilder()
                .setId(begun.map(Ledger.Entry::connectionId).orElseGet(() -> RANDOM.nextLong() | 1))
                .setStartedMicros(begun.map(Ledger.Entry::started).orElse(start))
                .setCollector("import")
                .setRouter(router)
                .build();
        lastPeerId = begun.map(Ledger.Entry::lastPeerId)
                .orElse(peers.stream().mapToInt(Ledger.Peer::id).max().orElse(0));
        earlierPeers = peers.stream()
                .filter(peer -> peer.id() <= lastPeerId)
                .map(Ledger.Peer::key)
                .collect(Collectors.toSet());
        applied = sequences(peers);
        List<String> information = ledger.information(router);
        formerListing = information.stream().filter(ListedPeers::isLine).toList();
        // A link-local peer without a speaker is the first release's, even if that began this very file.
        matcher = new PeerMatcher(
                peers.stream()
                        .filter(peer ->
                                peer.id() <= lastPeerId || peer.key().speaker().isEmpty())
                        .toList(),
                information);
        formerMain = MainTables.parse(information);
        // A file that was begun has made its choice, and the batches that the writer has rest on it.
        main = begun.isPresent()
                ? formerMain
                : formerMain.with(
                        file.outline().tables(),
                        later,
                        earlierPeers.stream().map(ImportedPeer::instance).collect(Collectors.toSet()));
    }

    /** Returns what to tell the user, once the database has all of the file. */
    List<String> run(long notBefore) throws InterruptedException {
        announce(false);
        List<String> lines = new ArrayList<>();
        try (Progress progress = Progress.withLines(file.path());
                InputStream in = InputFile.open(file.path(), progress::reached)) {
            lines.addAll(new FileEvents(file, main, matcher, new PeerDrafts(this::send), earlierPeers, notBefore)
                    .read(new MrtReader(in)));
        } catch (IOException | MalformedException e) {
            throw new Failure("cannot import " + file.path(), e);
        }
        feeder.awaitAll();
        if (!sequences(ledger.peers(connection.getRouter())).equals(made)) {
            throw new Failure("rib-writer has not applied all of " + file.path()
                    + ". The same command sends the rest again; /api/v1/dead-letters shows any record that it refused");
        }
        announce(true);
        lines.addAll(main.explain(file.outline().tables(), formerMain));
        return lines;
    }

    private Map<ImportedPeer, Long> sequences(List<Ledger.Peer> peers) {
        return peers.stream()
                .filter(peer -> peer.connectionId() == connection.getId() && peer.sequence() > 0)
                .collect(Collectors.toMap(Ledger.Peer::key, Ledger.Peer::sequence));
    }

    private void send(PeerBatch batch) {
        ImportedPeer peer = ImportedPeer.of(batch);
        made.put(peer, batch.getSequence());
        if (batch.getSequence() > applied.getOrDefault(peer, 0L)) {
            feeder.send(
                    Topics.key(connection.getRouter().getKey(), batch.getPeer()),
                    record().setPeer(batch).build());
        }
    }

    /** Until the file is complete, the router keeps the listing from which a resumed import must start. */
    private void announce(boolean complete) {
        ImportedFile.Builder about = ImportedFile.newBuilder()
                .setDigest(file.digest())
                .setName(file.name())
                .setFirstMicros(file.first())
                .setLastMicros(file.last())
                .setLastPeerId(lastPeerId)
                .setComplete(complete);
        feeder.send(
                connection.getRouter().getKey(),
                record().setPrimary(true)
                        .setOpened(ConnectionOpened.newBuilder()
                                .setDescription("Imported from MRT files")
                                .addAllInformation(main.information())
                                .addAllInformation(complete ? matcher.information() : formerListing)
                                .setFile(about))
                        .build());
        feeder.awaitAll();
    }

    private BmpRecord.Builder record() {
        return BmpRecord.newBuilder()
                .setTimeMicros(connection.getStartedMicros())
                .setConnection(connection);
    }
}
