package io.ribwatch.cli.tail;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import com.google.protobuf.util.JsonFormat;
import io.ribwatch.events.v1.BmpRecord;
import java.util.Optional;

/**
 * Turns records into lines of Protobuf's JSON, with the schema's field names.
 *
 * @param all whether to keep heartbeats, and every partition's copy of a record about a router
 */
record EventLines(Topic topic, boolean all) {
    private static final JsonFormat.Printer PRINTER =
            JsonFormat.printer().preservingProtoFieldNames().omittingInsignificantWhitespace();

    /** Empty for a record that is left out. */
    Optional<String> line(byte[] value) throws InvalidProtocolBufferException {
        Message event = topic.parse(value);
        boolean hidden = event instanceof BmpRecord bmp && (bmp.hasHeartbeat() || !(bmp.hasPeer() || bmp.getPrimary()));
        return hidden && !all ? Optional.empty() : Optional.of(PRINTER.print(event));
    }
}
