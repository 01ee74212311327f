package io.ribwatch.cli.tail;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import com.google.protobuf.Parser;
import com.google.protobuf.util.JsonFormat;
import io.ribwatch.command.Failure;
import io.ribwatch.events.Topics;
import io.ribwatch.events.v1.BmpRecord;
import io.ribwatch.events.v1.ChangeRecord;
import io.ribwatch.events.v1.DeadLetter;
import io.ribwatch.events.v1.RedumpCommand;
import io.ribwatch.events.v1.RpkiChange;
import java.util.Arrays;
import java.util.Optional;

/** A Kafka topic and the type of its records. */
enum Topic {
    BMP(Topics.BMP, BmpRecord.parser()),
    CHANGES(Topics.CHANGES, ChangeRecord.parser()),
    RPKI(Topics.RPKI, RpkiChange.parser()),
    COMMANDS(Topics.COMMANDS, RedumpCommand.parser()),
    DEAD_LETTERS(Topics.DEAD_LETTERS, DeadLetter.parser());

    private static final String PREFIX = "ribwatch.";

    private static final JsonFormat.Printer PRINTER =
            JsonFormat.printer().preservingProtoFieldNames().omittingInsignificantWhitespace();

    private final String kafkaName;

    @SuppressWarnings("ImmutableEnumChecker") // Generated parsers have no state.
    private final Parser<? extends Message> parser;

    Topic(String kafkaName, Parser<? extends Message> parser) {
        this.kafkaName = kafkaName;
        this.parser = parser;
    }

    /** Takes the name with or without its prefix. */
    static Topic named(String name) {
        return Arrays.stream(values())
                .filter(topic -> topic.kafkaName.equals(name) || topic.kafkaName.equals(PREFIX + name))
                .findFirst()
                .orElseThrow(
                        () -> new Failure("'" + name + "' is not a topic; use one of " + Arrays.toString(values())));
    }

    String kafkaName() {
        return kafkaName;
    }

    /**
     * A record as a line of Protobuf's JSON, with the schema's field names. Empty for one that is left out.
     *
     * @param all whether to keep heartbeats, and every partition's copy of a record about a router
     */
    Optional<String> line(byte[] value, boolean all) throws InvalidProtocolBufferException {
        Message event = parser.parseFrom(value);
        boolean hidden = event instanceof BmpRecord bmp && (bmp.hasHeartbeat() || !(bmp.hasPeer() || bmp.getPrimary()));
        return hidden && !all ? Optional.empty() : Optional.of(PRINTER.print(event));
    }

    @Override
    public String toString() {
        return kafkaName.substring(PREFIX.length());
    }
}
