package io.ribwatch.wire.mrt;

import io.ribwatch.wire.attribute.AttributeRules;
import io.ribwatch.wire.attribute.AttributeRules.AsWidth;
import io.ribwatch.wire.attribute.AttributeRules.Author;
import io.ribwatch.wire.bgp.BgpMessage;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.nlri.PathIdGuess;
import io.ribwatch.wire.update.Update;
import io.ribwatch.wire.update.UpdateReader;
import java.io.IOException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What a BGP4MP or BGP4MP_ET record says of a session. */
public sealed interface Bgp4mp {
    MrtPeer peer();

    record StateChange(MrtPeer peer, long localAsn, IpAddress localAddress, int from, int to) implements Bgp4mp {
        private static final int ESTABLISHED = 6;

        public boolean cameUp() {
            return from != ESTABLISHED && to == ESTABLISHED;
        }

        public boolean wentDown() {
            return from == ESTABLISHED && to != ESTABLISHED;
        }
    }

    /**
     * @param sent the file's writer sent it to the peer
     * @param pathIds the record's subtype says that the routes have path IDs
     * @param update the whole BGP message
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Message(MrtPeer peer, long localAsn, boolean sent, boolean twoOctetAs, boolean pathIds, byte[] update)
            implements Bgp4mp {

        /**
         * Reads it on its own. {@link Bgp4mpSessions} reads it in the light of the session's other UPDATEs.
         *
         * @throws MalformedException if not even its routes can be found
         */
        public Update decode() throws MalformedException {
            return decode(family -> PathIdGuess.startingFrom(pathIds));
        }

        Update decode(Function<Family, PathIdGuess> guesses) throws MalformedException {
            return UpdateReader.read(
                    BgpMessage.body(new ByteReader(update, "an UPDATE"), BgpMessage.UPDATE),
                    new UpdateReader.Context(
                            new AttributeRules(
                                    AsWidth.twoOctetsIf(twoOctetAs),
                                    sent ? Author.ROUTER : Author.PEER,
                                    peer.asn(),
                                    localAsn),
                            guesses));
        }
    }

    /** Null for a message that is no UPDATE. The subtypes are those of RFC 6396 section 4.4 and RFC 8050. */
    static @Nullable Bgp4mp read(MrtRecord record) throws MalformedException {
        int subtype = record.subtype();
        boolean twoOctetAs = switch (subtype) {
            case 0, 1, 6, 8, 10 -> true;
            case 4, 5, 7, 9, 11 -> false;
            default -> throw new MalformedException("BGP4MP subtype " + subtype + " is not supported");
        };
        ByteReader in = new ByteReader(record.body(), "a BGP4MP record");
        long peerAsn = in.unsigned(twoOctetAs ? 2 : 4);
        long localAsn = in.unsigned(twoOctetAs ? 2 : 4);
        int afi = in.skip(2).u16();
        if (afi != 1 && afi != 2) {
            throw new MalformedException("a peer's address cannot be of family " + afi);
        }
        MrtPeer peer = new MrtPeer(MrtPeer.address(in, afi == 2), peerAsn, MrtPeer.NO_ID);
        IpAddress localAddress = MrtPeer.address(in, afi == 2);
        if (subtype == 0 || subtype == 5) {
            return new StateChange(peer, localAsn, localAddress, in.u16(), in.u16());
        }
        boolean sent = subtype == 6 || subtype == 7 || subtype >= 10;
        return in.peek(BgpMessage.HEADER_BYTES - 1) == BgpMessage.UPDATE
                ? new Message(peer, localAsn, sent, twoOctetAs, subtype >= 8, in.rest())
                : null;
    }

    /** The next UPDATE that a peer sent without path IDs, or null at the end. Other records are skipped. */
    static @Nullable Message nextUpdate(MrtReader reader) throws IOException, MalformedException {
        for (MrtRecord record = reader.next(); record != null; record = reader.next()) {
            if (record.isBgp4mp() && read(record) instanceof Message message && !message.sent() && !message.pathIds()) {
                return message;
            }
        }
        return null;
    }
}
