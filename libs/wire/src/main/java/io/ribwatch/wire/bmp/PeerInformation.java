package io.ribwatch.wire.bmp;

import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import java.util.ArrayList;
import java.util.List;

/** The TLVs of a Peer Up (RFC 9736): free text, the Loc-RIB's table names, and the operator's labels. */
public record PeerInformation(List<String> messages, List<String> tableNames, List<String> adminLabels) {
    static final PeerInformation NONE = new PeerInformation(List.of(), List.of(), List.of());

    private static final int MESSAGE = 0;
    private static final int TABLE_NAME = 3;
    private static final int ADMIN_LABEL = 4;

    static PeerInformation read(ByteReader in) throws MalformedException {
        PeerInformation information = new PeerInformation(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        while (in.hasMore()) {
            int type = in.u16();
            ByteReader value = in.slice(in.u16(), "a Peer Up TLV");
            switch (type) {
                case MESSAGE -> information.messages.add(value.restAsText());
                case TABLE_NAME -> information.tableNames.add(value.restAsText());
                case ADMIN_LABEL -> information.adminLabels.add(value.restAsText());
                default -> {}
            }
        }
        return information;
    }
}
