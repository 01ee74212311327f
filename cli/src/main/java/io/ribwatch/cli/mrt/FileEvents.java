package io.ribwatch.cli.mrt;

import io.ribwatch.events.BatchDraft;
import io.ribwatch.events.v1.PeerEvent;
import io.ribwatch.events.v1.SessionDown;
import io.ribwatch.events.v1.SessionUp;
import io.ribwatch.wire.bmp.View;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.mrt.Bgp4mp;
import io.ribwatch.wire.mrt.Bgp4mpSessions;
import io.ribwatch.wire.mrt.MrtPeer;
import io.ribwatch.wire.mrt.MrtReader;
import io.ribwatch.wire.mrt.MrtRecord;
import io.ribwatch.wire.mrt.TableDumpReader;
import io.ribwatch.wire.update.Update;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns the records of one file into its peers' events. Used once. */
final class FileEvents {
    private final PeerDrafts drafts;
    private final MrtFile file;
    private final MainTables main;
    private final PeerMatcher matcher;
    private final Bgp4mpSessions sessions;
    private final Set<ImportedPeer> earlierPeers;
    private final long notBefore;
    private final FileClock clock = new FileClock();
    private final TableDumpReader tables = new TableDumpReader();
    private final Notes notes = new Notes();
    private @Nullable DumpEvents dump;
    private long dumped;
    private long announced;
    private long withdrawn;
    private long stateChanges;

    /** @param notBefore records older than this are skipped, because the router's RIB has moved past them */
    FileEvents(
            MrtFile file,
            MainTables main,
            PeerMatcher matcher,
            PeerDrafts drafts,
            Set<ImportedPeer> earlierPeers,
            long notBefore) {
        this.file = file;
        this.main = main;
        this.matcher = matcher;
        this.sessions = new Bgp4mpSessions(file.outline().marks());
        this.drafts = drafts;
        this.earlierPeers = earlierPeers;
        this.notBefore = notBefore;
    }

    /** Reads as far as the survey did, and returns what to tell the user. */
    List<String> read(MrtReader reader) throws IOException, MalformedException {
        while (reader.offset() < file.wholeBytes()) {
            MrtRecord record = reader.next();
            if (record == null) {
                throw new IOException("it has become shorter since it was first read");
            }
            accept(record);
        }
        endDump(file.cut() == null);
        drafts.flush();
        List<String> lines = new ArrayList<>(notes.lines());
        lines.add(
                0,
                dumped + " table routes, " + announced + " announcements, " + withdrawn + " withdrawals and "
                        + stateChanges + " state changes");
        return lines;
    }

    private void accept(MrtRecord record) {
        if (!record.isTableDump() && !record.isBgp4mp()) {
            notes.add("records skipped as not about BGP", record.offset(), "type " + record.type());
            return;
        }
        if (clock.advance(record) && dump != null) {
            dump.endTable();
            if (!record.isPeerIndex() || clock.time() != dump.time()) {
                endDump(true);
            }
        }
        // A table dump's time has no fraction, so it may seem to lie just before the last update.
        if (clock.time() < (record.isTableDump() ? notBefore - notBefore % 1_000_000 : notBefore)) {
            notes.add(
                    "records skipped as older than what the router already has",
                    record.offset(),
                    FileClock.text(clock.time()) + " is before " + FileClock.text(notBefore));
            return;
        }
        try {
            if (record.isPeerIndex()) {
                startTable(record);
            } else if (record.isTableDump()) {
                addRoutes(record);
            } else {
                addSession(record);
            }
        } catch (MalformedException e) {
            notes.add("records skipped as unreadable", record.offset(), e.getMessage());
        }
    }

    private void endDump(boolean whole) {
        if (dump != null) {
            if (whole) {
                dump.endTable();
            }
            dump.end(earlierPeers);
        }
        dump = null;
    }

    private DumpEvents dump() {
        if (dump == null) {
            dump = new DumpEvents(drafts, main, clock.time());
        }
        return dump;
    }

    private void startTable(MrtRecord index) throws MalformedException {
        tables.read(index);
        TableName table = TableName.ofView(tables.table());
        if (dump().has(table)) {
            endDump(true);
        }
        dump().startTable(table);
        if (!main.families(table).isEmpty()) {
            matcher.list(tables.peers(), clock.time());
        }
    }

    private void addRoutes(MrtRecord record) throws MalformedException {
        DumpEvents events = dump();
        events.sawRecord();
        Map<ImportedPeer, Set<Long>> pathIds = new HashMap<>();
        List<TableDumpReader.Entry> entries = tables.read(record);
        TableName table = TableName.ofView(tables.table());
        for (TableDumpReader.Entry entry : entries) {
            try {
                Update route = noted(entry.decode(), record);
                PeerMatcher.Match match = match(main.instance(table, entry.family()), entry.peer(), record);
                if (match.certainty() == PeerMatcher.Certainty.AMBIGUOUS) {
                    // To skip it would withdraw it from every peer that it may belong to.
                    notes.add(
                            "routes given to the first of several peers with their address and AS",
                            record.offset(),
                            text(entry.peer()));
                }
                if (!pathIds.computeIfAbsent(match.peer(), absent -> new HashSet<>())
                        .add(entry.route().pathId())) {
                    notes.add(
                            "routes that replace another of the same peer address",
                            record.offset(),
                            entry.route().prefix() + " of " + entry.peer().address());
                }
                dumped += route.announcements().size();
                events.add(table, match, entry.family(), route);
            } catch (MalformedException e) {
                notes.add("routes skipped as unreadable", record.offset(), e.getMessage());
            }
        }
    }

    private void addSession(MrtRecord record) throws MalformedException {
        Bgp4mp said = Bgp4mp.read(record);
        if (said instanceof Bgp4mp.Message message) {
            addUpdate(message, noted(sessions.decode(message), record), record);
        } else if (said instanceof Bgp4mp.StateChange change && (change.cameUp() || change.wentDown())) {
            sessions.forget(change.peer());
            PeerEvent.Builder event = change.cameUp()
                    ? event().setUp(SessionUp.newBuilder()
                            .setLocalAsn((int) change.localAsn())
                            .setLocalAddress(
                                    change.localAddress().isZero()
                                            ? ""
                                            : change.localAddress().toString()))
                    : event().setDown(SessionDown.newBuilder().setReason("the session left the state Established"));
            write(change.peer(), record, draft -> {
                stateChanges++;
                draft.append(event);
            });
        }
    }

    /** An End-of-RIB is left out: only a table dump can say that a table is whole. */
    private void addUpdate(Bgp4mp.Message message, Update update, MrtRecord record) {
        if (update.announcements().isEmpty() && update.withdrawals().isEmpty()) {
            return;
        }
        long sender = message.sent() ? message.localAsn() : message.peer().asn();
        write(message.peer(), record, draft -> {
            update.announcements()
                    .forEach(each -> announced += each.list().routes().size());
            update.withdrawals().forEach(each -> withdrawn += each.routes().size());
            draft.addRoutes(
                    update,
                    message.sent() ? View.OUT_POST : View.IN_PRE,
                    sender == 0 ? null : sender,
                    position -> List.of(),
                    this::event);
        });
    }

    /** Skips a BGP4MP record that fits several peers, since a guess would change the routes of the wrong one. */
    private void write(MrtPeer stated, MrtRecord record, Consumer<BatchDraft> events) {
        PeerMatcher.Match match = match(ImportedPeer.MAIN, stated, record);
        if (match.certainty() == PeerMatcher.Certainty.AMBIGUOUS) {
            notes.add("records skipped as several peers have their address and AS", record.offset(), text(stated));
            return;
        }
        drafts.write(match.peer(), draft -> {
            draft.describe(match.facts().asn(), match.facts().bgpId());
            events.accept(draft);
        });
    }

    private PeerMatcher.Match match(String instance, MrtPeer stated, MrtRecord record) {
        PeerMatcher.Match match = matcher.match(instance, stated);
        if (match.certainty() == PeerMatcher.Certainty.LISTED) {
            notes.add(
                    "records given to the only peer with their address and AS that the latest dump lists",
                    record.offset(),
                    text(stated) + " with the BGP ID " + match.facts().bgpId());
        }
        return match;
    }

    private static String text(MrtPeer peer) {
        return peer.address() + " in AS" + peer.asn();
    }

    private Update noted(Update update, MrtRecord record) {
        if (!update.faults().isEmpty()) {
            notes.add("malformed routes or UPDATEs", record.offset(), String.join(". ", update.faults()));
        }
        update.notDecoded()
                .keySet()
                .forEach(family ->
                        notes.add("UPDATEs with routes that are not decoded", record.offset(), family.toString()));
        return update;
    }

    private PeerEvent.Builder event() {
        return PeerEvent.newBuilder().setTimeMicros(clock.time());
    }
}
