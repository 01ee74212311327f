package io.ribwatch.launcher.kafka;

import io.ribwatch.command.folder.DataFolder;
import io.ribwatch.command.net.Endpoint;
import io.ribwatch.launcher.process.Jvm;
import io.ribwatch.launcher.process.Launch;
import io.ribwatch.launcher.process.Program;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;

/**
 * A single-node KRaft cluster on loopback.
 *
 * @param classPath absolute paths that lead to this module and its libraries
 */
public record EmbeddedKafka(DataFolder folder, String classPath, Endpoint broker, Endpoint controller)
        implements Program {
    @Override
    public String name() {
        return "kafka";
    }

    @Override
    public Launch prepare() throws IOException {
        Path home = folder.privateFolder(name());
        Properties settings = new Properties();
        settings.load(new StringReader(settings()));
        settings.setProperty("log.dirs", home.resolve("data").toString());
        Path file = home.resolve("server.properties");
        try (OutputStream out = Files.newOutputStream(file)) {
            settings.store(out, "Written anew at every start");
        }
        // The broker moves compressed batches and computes little, so the quick compiler alone serves it best.
        return jvm().launch(
                        List.of(
                                "-Xms256m",
                                "-Xmx512m",
                                "-XX:+UseSerialGC",
                                "-XX:TieredStopAtLevel=1",
                                "-Dorg.slf4j.simpleLogger.defaultLogLevel=warn",
                                "-Dorg.slf4j.simpleLogger.log.kafka.server.KafkaRaftServer=info",
                                "-cp",
                                classPath,
                                Broker.class.getName(),
                                file.toString()),
                        Map.of());
    }

    /** The broker opens its port only once it serves requests. */
    @Override
    public boolean isReady() {
        return broker.accepts();
    }

    @Override
    public boolean owns(ProcessHandle.Info process) {
        return jvm().is(process);
    }

    private Jvm jvm() {
        return new Jvm(folder, name());
    }

    /** With no replica to recover from, the flush interval bounds what a power cut loses. */
    private String settings() {
        return """
                process.roles=broker,controller
                node.id=1
                listeners=PLAINTEXT://%1$s,CONTROLLER://%2$s
                advertised.listeners=PLAINTEXT://%1$s
                controller.listener.names=CONTROLLER
                controller.quorum.voters=1@%2$s
                auto.create.topics.enable=false
                group.initial.rebalance.delay.ms=0
                offsets.topic.num.partitions=1
                offsets.topic.replication.factor=1
                transaction.state.log.num.partitions=1
                transaction.state.log.replication.factor=1
                transaction.state.log.min.isr=1
                log.flush.interval.ms=1000
                log.flush.scheduler.interval.ms=1000
                log.cleaner.dedupe.buffer.size=8388608
                metadata.max.idle.interval.ms=0
                """.formatted(broker, controller);
    }
}
