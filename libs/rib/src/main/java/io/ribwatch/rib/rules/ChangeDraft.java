package io.ribwatch.rib.rules;

import static com.google.protobuf.CodedOutputStream.computeBytesSize;
import static com.google.protobuf.CodedOutputStream.computeInt64Size;
import static com.google.protobuf.CodedOutputStream.computeMessageSize;
import static com.google.protobuf.CodedOutputStream.computeStringSize;
import static com.google.protobuf.CodedOutputStream.computeTagSize;
import static com.google.protobuf.CodedOutputStream.computeUInt32SizeNoTag;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.WireFormat;
import io.ribwatch.events.v1.AttributeSet;
import io.ribwatch.events.v1.Change;
import io.ribwatch.events.v1.ChangeRecord;
import io.ribwatch.events.v1.RouteChanged;
import io.ribwatch.events.v1.RouteName;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One peer's {@link ChangeRecord} in the making. Each change is encoded as it comes, so that a dump leaves no object for each route. */
final class ChangeDraft {
    private final Set<ByteString> attributeIds = new HashSet<>();
    private final ByteString.Output setBytes = ByteString.newOutput();
    private final ByteString.Output changeBytes = ByteString.newOutput();
    private final CodedOutputStream sets = CodedOutputStream.newInstance(setBytes);
    private final CodedOutputStream changes = CodedOutputStream.newInstance(changeBytes);

    void add(Change change) {
        try {
            changes.writeMessage(ChangeRecord.CHANGES_FIELD_NUMBER, change);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** @param table the first fields of a {@link RouteChanged}, encoded */
    void addRoute(
            ByteString table,
            long time,
            String change,
            RouteName route,
            @Nullable ByteString before,
            @Nullable AttributeSet after) {
        int body = table.size()
                + computeMessageSize(RouteChanged.ROUTE_FIELD_NUMBER, route)
                + computeStringSize(RouteChanged.CHANGE_FIELD_NUMBER, change)
                + (before == null ? 0 : computeBytesSize(RouteChanged.BEFORE_FIELD_NUMBER, before))
                + (after == null ? 0 : computeBytesSize(RouteChanged.AFTER_FIELD_NUMBER, after.getId()));
        try {
            open(
                    ChangeRecord.CHANGES_FIELD_NUMBER,
                    computeInt64Size(Change.TIME_MICROS_FIELD_NUMBER, time)
                            + computeTagSize(Change.ROUTE_FIELD_NUMBER)
                            + computeUInt32SizeNoTag(body)
                            + body);
            changes.writeInt64(Change.TIME_MICROS_FIELD_NUMBER, time);
            open(Change.ROUTE_FIELD_NUMBER, body);
            changes.writeRawBytes(table);
            changes.writeMessage(RouteChanged.ROUTE_FIELD_NUMBER, route);
            changes.writeString(RouteChanged.CHANGE_FIELD_NUMBER, change);
            if (before != null) {
                changes.writeBytes(RouteChanged.BEFORE_FIELD_NUMBER, before);
            }
            if (after != null) {
                changes.writeBytes(RouteChanged.AFTER_FIELD_NUMBER, after.getId());
                if (attributeIds.add(after.getId())) {
                    sets.writeMessage(ChangeRecord.ATTRIBUTE_SETS_FIELD_NUMBER, after);
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void open(int field, int bytes) throws IOException {
        changes.writeTag(field, WireFormat.WIRETYPE_LENGTH_DELIMITED);
        changes.writeUInt32NoTag(bytes);
    }

    int bytes() {
        return sets.getTotalBytesWritten() + changes.getTotalBytesWritten();
    }

    /** @param head the record without sets and changes */
    ByteString finish(ChangeRecord head) {
        try {
            sets.flush();
            changes.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return head.toByteString().concat(setBytes.toByteString()).concat(changeBytes.toByteString());
    }
}
