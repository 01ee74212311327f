package io.ribwatch.rib.rules;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import io.ribwatch.events.v1.BmpRecord;
import io.ribwatch.events.v1.RouteName;
import io.ribwatch.events.v1.RoutesAnnounced;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class RecordCheckTest {
    private static BmpRecord.Builder sound() {
        BmpRecord.Builder record = BmpRecord.newBuilder().setTimeMicros(1);
        record.getConnectionBuilder().setStartedMicros(1).getRouterBuilder().setKey("edge");
        record.getPeerBuilder().getPeerBuilder().setAddress("2001:db8::1");
        record.getPeerBuilder().addAttributeSetsBuilder().setId(ByteString.copyFrom(new byte[16]));
        record.getPeerBuilder().addEvents(PartitionCase.announce("", "10.0.0.0/8"));
        return record;
    }

    private static RoutesAnnounced.Builder routes(BmpRecord.Builder record) {
        return record.getPeerBuilder().getEventsBuilder(0).getAnnouncedBuilder();
    }

    private static RouteName.Builder route(BmpRecord.Builder record) {
        return routes(record).getRoutesBuilder(0);
    }

    @Test
    void aSoundRecordIsNeverBlamed() {
        assertThat(RecordCheck.fault(sound().build())).isEmpty();
    }

    @Test
    void aFileWithoutTimesIsBlamedBeforeAConstraintCanRefuseIt() {
        BmpRecord.Builder record = sound();
        record.getOpenedBuilder().getFileBuilder().setFirstMicros(1);
        assertThat(RecordCheck.fault(record.build())).contains("the imported file has no times");
    }

    @Test
    void eachFaultOfARecordIsNamed() {
        Map<String, Consumer<BmpRecord.Builder>> faults = Map.of(
                "no time", BmpRecord.Builder::clearTimeMicros,
                "no body", BmpRecord.Builder::clearBody,
                "no connection", BmpRecord.Builder::clearConnection,
                "usual form", record -> record.getPeerBuilder().getPeerBuilder().setAddress("2001:DB8::1"),
                "has 0 bytes",
                        record -> record.getPeerBuilder()
                                .getAttributeSetsBuilder(0)
                                .clearId(),
                "set that the record lacks", record -> routes(record).setAttributeSet(-1),
                "not a view", record -> routes(record).setView("sideways"),
                "not a family", record -> routes(record).setFamily("ipv5"),
                "no prefix", record -> route(record).clearPrefix(),
                "not JSON", record -> route(record).setDetailJson("{"));

        faults.forEach((named, spoil) -> {
            BmpRecord.Builder record = sound();
            spoil.accept(record);
            assertThat(RecordCheck.fault(record.build())).get().asString().contains(named);
        });
    }
}
