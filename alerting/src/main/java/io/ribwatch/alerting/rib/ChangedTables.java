package io.ribwatch.alerting.rib;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.WireFormat;
import io.ribwatch.events.v1.Change;
import io.ribwatch.events.v1.ChangeRecord;
import io.ribwatch.events.v1.RouteChanged;
import java.io.IOException;
import java.util.HashSet;
import java.util.Set;

/** Finds the tables that a change record is about without parsing it. */
public final class ChangedTables {
    /** Stands for a change that is not of a route. */
    private static final int NONE = 0;

    private ChangedTables() {}

    /** @throws IOException if the bytes are no such record */
    public static Set<Integer> of(byte[] record) throws IOException {
        CodedInputStream in = CodedInputStream.newInstance(record);
        Set<Integer> tables = new HashSet<>();
        while (skipTo(in, ChangeRecord.CHANGES_FIELD_NUMBER)) {
            int outer = in.pushLimit(in.readRawVarint32());
            int table = NONE;
            if (skipTo(in, Change.ROUTE_FIELD_NUMBER)) {
                int inner = in.pushLimit(in.readRawVarint32());
                table = skipTo(in, RouteChanged.TABLE_ID_FIELD_NUMBER) ? in.readInt32() : NONE;
                in.popLimit(inner);
            }
            tables.add(table);
            in.skipRawBytes(in.getBytesUntilLimit());
            in.popLimit(outer);
        }
        return tables;
    }

    private static boolean skipTo(CodedInputStream in, int field) throws IOException {
        for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
            if (WireFormat.getTagFieldNumber(tag) == field) {
                return true;
            }
            in.skipField(tag);
        }
        return false;
    }
}
