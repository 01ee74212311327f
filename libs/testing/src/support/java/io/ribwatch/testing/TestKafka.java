package io.ribwatch.testing;

import io.ribwatch.command.folder.DataFolder;
import io.ribwatch.command.folder.Trees;
import io.ribwatch.command.net.Endpoint;
import io.ribwatch.launcher.kafka.EmbeddedKafka;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import kafka.tools.StorageTool;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;

/**
 * A new Kafka cluster within this JVM, with the embedded one's settings. The topics' names are fixed, so two stacks
 * cannot share a cluster, but they can share its loaded classes, which are most of the cost of a start.
 */
public final class TestKafka implements AutoCloseable {
    public final Endpoint address;
    private final DataFolder folder = DataFolder.create(Files.createTempDirectory("ribwatch-kafka"));
    private final KafkaRaftServer server;

    public TestKafka() throws IOException {
        this(new Endpoint(Endpoint.LOOPBACK, FreePorts.next()));
    }

    /** At the address of one that has been closed, this is that cluster after it has lost all its data. */
    public TestKafka(Endpoint address) throws IOException {
        this.address = address;
        // This only writes the settings. The process that it describes is not started.
        new EmbeddedKafka(folder, "", address, new Endpoint(Endpoint.LOOPBACK, FreePorts.next())).prepare();
        Path file = folder.path().resolve("kafka/server.properties");
        Properties settings = new Properties();
        try (InputStream in = Files.newInputStream(file)) {
            settings.load(in);
        }
        String[] format = {"format", "--cluster-id=" + Uuid.randomUuid(), "--config", file.toString()};
        if (StorageTool.execute(format, new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8))
                != 0) {
            throw new IOException("Kafka cannot format " + folder.path());
        }
        // There is no other broker to hand partitions to.
        settings.setProperty("controlled.shutdown.enable", "false");
        server = new KafkaRaftServer(KafkaConfig.fromProps(settings, false), Time.SYSTEM);
        server.startup();
    }

    @Override
    public void close() throws IOException {
        server.shutdown();
        server.awaitShutdown();
        Trees.delete(folder.path());
    }
}
