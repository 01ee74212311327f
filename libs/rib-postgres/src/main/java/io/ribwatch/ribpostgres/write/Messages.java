package io.ribwatch.ribpostgres.write;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.MessageLite;
import com.google.protobuf.Parser;
import io.ribwatch.store.DatabaseFailure;
import io.vertx.core.buffer.Buffer;

/** Columns that hold a message of {@code stored.proto}. */
final class Messages {
    private Messages() {}

    static Buffer write(MessageLite message) {
        return Buffer.buffer(message.toByteArray());
    }

    static <T> T read(Parser<T> parser, Buffer column) {
        try {
            return parser.parseFrom(column.getBytes());
        } catch (InvalidProtocolBufferException e) {
            throw new DatabaseFailure("the stored state of a connection is damaged: " + e.getMessage());
        }
    }
}
