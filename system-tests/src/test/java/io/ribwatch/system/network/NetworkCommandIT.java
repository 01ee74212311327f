package io.ribwatch.system.network;

import static io.ribwatch.system.routers.Scene.hex;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.system.routers.Scene;
import io.ribwatch.system.stack.InProcess;
import io.ribwatch.system.stack.Programs;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Api;
import io.ribwatch.wire.bgp.BgpMessage;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bmp.View;
import io.ribwatch.wire.update.UpdateWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.ResourceLock;

@ResourceLock("network")
class NetworkCommandIT {
    private static final BmpWriter PROVIDER = BmpWriter.peer("198.51.100.1", 4200017001L);
    private static final BmpWriter CUSTOMER = BmpWriter.peer("198.51.100.2", 4200017002L);
    private static final BmpWriter LIMITED = BmpWriter.peer("198.51.100.3", 4200017003L);

    private static String network(Object... arguments) throws IOException {
        return InProcess.run(Programs.ribwatch(
                Stream.of(Stream.of("network"), Stream.of(arguments), Stream.of("--data", TestStack.shared().data))
                        .flatMap(words -> words)
                        .toArray()));
    }

    @Test
    void aDraftPassesTheCheckAndItsEntriesApply(@TempDir Path folder) throws Exception {
        try (Scene scene = Scene.of("drafted")) {
            scene.router.up(PROVIDER).up(CUSTOMER).up(LIMITED);
            scene.router
                    .announce(PROVIDER.in(View.IN_POST), 64510, "0.0.0.0/0")
                    .announce(CUSTOMER, 4200017002L, "10.217.0.0/16")
                    .send(LIMITED.down(1, BgpMessage.write(BgpMessage.NOTIFICATION, hex("0601 0001 01 000001f4"))));
            scene.send(
                    PROVIDER.in(View.OUT_POST),
                    UpdateWriter.path(64500, 4200017002L).announce(Scene.NEXT_HOP, "10.217.0.0/16"));
            scene.router.endOfRib(PROVIDER.in(View.IN_POST)).endOfRib(PROVIDER.in(View.OUT_POST));
            scene.settle(PROVIDER, CUSTOMER, LIMITED);

            String draft = network("suggest");
            assertThat(draft)
                    .contains(
                            "it sends a default route.\n  - {asn: 4200017001, role: provider}",
                            "we announce its routes to a provider.\n  - {asn: 4200017002, role: customer}",
                            "max_prefixes: 500\n  - {asn: 4200017003}");
            Path file = Files.writeString(folder.resolve("network.yaml"), draft);
            assertThat(InProcess.run(Programs.ribwatch("check-config", file))).contains("is good. Our ASes");

            // The rest of the draft is about other tests' routers.
            Files.writeString(file, "neighbors:\n");
            Files.write(
                    file,
                    draft.lines()
                            .filter(line -> line.contains("{asn: 420001700"))
                            .toList(),
                    StandardOpenOption.APPEND);
            try {
                assertThat(network("apply", file)).startsWith("Applied.");
                assertThat(network("apply", file)).startsWith("Nothing has changed.");
                assertThat(network("show")).isEqualTo(Files.readString(file));
                assertThat(Api.json(network("show", "--json")).get("neighbors")).hasSize(3);
            } finally {
                network("apply", Files.writeString(file, "{}"));
            }
        }
    }
}
