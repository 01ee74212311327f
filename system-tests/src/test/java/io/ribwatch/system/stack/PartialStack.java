package io.ribwatch.system.stack;

import io.ribwatch.command.folder.DataFolder;
import io.ribwatch.command.kafka.Brokers;
import io.ribwatch.command.net.Endpoint;
import io.ribwatch.launcher.process.Launch;
import io.ribwatch.launcher.process.Program;
import io.ribwatch.launcher.stack.Installation;
import io.ribwatch.launcher.stack.Plan;
import io.ribwatch.launcher.stack.RouterFeeds;
import io.ribwatch.launcher.stack.Service;
import io.ribwatch.launcher.stack.Stack;
import io.ribwatch.launcher.stack.Wiring;
import io.ribwatch.testing.Needs;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/** Does what {@code ribwatch up} does, with the launcher's own classes, but from this JVM and for some services only. */
final class PartialStack implements AutoCloseable {
    private final List<String> output = new CopyOnWriteArrayList<>();
    private final Stack stack;

    /** Tells commands that the stack runs. */
    private final FileChannel lock;

    PartialStack(TestStack test, Servers servers, Set<Service> services) throws IOException {
        DataFolder folder = DataFolder.create(test.data);
        lock = folder.lock();
        Plan plan = new Plan(folder, new Installation(Needs.ROOT.resolve("cli/target/ribwatch.jar")));
        InetAddress loopback = InetAddress.getLoopbackAddress();
        Path passwords = servers.database == null ? null : test.passwords();
        Wiring wiring = new Wiring(
                plan.ports().claim(loopback, test.bmpPort, "--bmp-port"),
                RouterFeeds.NONE,
                plan.ports().claim(loopback, test.api.port(), "--http-port"),
                plan.ports().claim(loopback, test.whoisPort, "--whois-port"),
                new Brokers(List.of(Endpoint.parse(servers.kafka)), false),
                plan.database(servers.database, passwords, this::print),
                List.of(),
                Optional.empty(),
                Optional.empty(),
                List.of());
        List<String> unwanted = Stream.of(Service.values())
                .filter(service -> !services.contains(service))
                .map(service -> service.name().toLowerCase(Locale.ROOT).replace('_', '-'))
                .toList();
        stack = new Stack(
                folder,
                plan.programs(wiring).stream()
                        .filter(program -> !unwanted.contains(program.name()))
                        .<Program>map(program -> new WithSettings(program, test.environment))
                        .toList(),
                this::print);
    }

    void start() {
        stack.start();
        try {
            stack.awaitReady();
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    private void print(String line) {
        output.add(line + "\n");
    }

    String output() {
        return String.join("", output);
    }

    @Override
    public void close() {
        try (lock) {
            stack.stop();
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The settings stand for the user's environment, which the launcher's own wiring overrides. */
    private record WithSettings(Program program, Map<String, String> settings) implements Program {
        @Override
        public Launch prepare() throws IOException, InterruptedException {
            Launch launch = program.prepare();
            Map<String, String> environment = new HashMap<>(settings);
            environment.putAll(launch.environment());
            return new Launch(launch.command(), environment, launch.stopSignal(), launch.grace());
        }

        @Override
        public String name() {
            return program.name();
        }

        @Override
        public boolean isReady() throws InterruptedException {
            return program.isReady();
        }

        @Override
        public boolean owns(ProcessHandle.Info process) {
            return program.owns(process);
        }
    }
}
