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
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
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
    private final Uuid clusterId = Uuid.randomUuid();
    private final Properties settings = new Properties();

    /** The last one has the controller. */
    private final Deque<KafkaRaftServer> servers = new ArrayDeque<>();

    public TestKafka() throws IOException {
        this(new Endpoint(Endpoint.LOOPBACK, FreePorts.next()));
    }

    /** At the address of one that has been closed, this is that cluster after it has lost all its data. */
    public TestKafka(Endpoint address) throws IOException {
        this.address = address;
        // This only writes the settings. The process that it describes is not started.
        new EmbeddedKafka(folder, "", address, new Endpoint(Endpoint.LOOPBACK, FreePorts.next())).prepare();
        try (InputStream in = Files.newInputStream(folder.path().resolve("kafka/server.properties"))) {
            settings.load(in);
        }
        // There is no other broker to hand partitions to.
        start(Map.of("controlled.shutdown.enable", "false"));
    }

    /** Starts one more broker. Closing the result stops it. */
    public AutoCloseable addBroker() throws IOException {
        String id = Integer.toString(servers.size() + 1);
        String listener = "PLAINTEXT://" + new Endpoint(Endpoint.LOOPBACK, FreePorts.next());
        KafkaRaftServer broker = start(Map.of(
                "process.roles", "broker",
                "node.id", id,
                "listeners", listener,
                "advertised.listeners", listener,
                "log.dirs", folder.path().resolve("broker-" + id).toString()));
        return () -> stop(broker);
    }

    private KafkaRaftServer start(Map<String, String> changes) throws IOException {
        Properties own = new Properties();
        own.putAll(settings);
        own.putAll(changes);
        Path file = Files.createTempFile(folder.path(), "server", ".properties");
        try (OutputStream out = Files.newOutputStream(file)) {
            own.store(out, null);
        }
        String[] format = {"format", "--cluster-id=" + clusterId, "--config", file.toString()};
        if (StorageTool.execute(format, new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8))
                != 0) {
            throw new IOException("Kafka cannot format " + folder.path());
        }
        KafkaRaftServer server = new KafkaRaftServer(KafkaConfig.fromProps(own, false), Time.SYSTEM);
        servers.push(server);
        server.startup();
        return server;
    }

    private static void stop(KafkaRaftServer server) {
        server.shutdown();
        server.awaitShutdown();
    }

    @Override
    public void close() throws IOException {
        servers.forEach(TestKafka::stop);
        Trees.delete(folder.path());
    }
}
