package io.ribwatch.system.deploy;

import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.KeyToPath;
import io.fabric8.kubernetes.api.model.Volume;
import io.fabric8.kubernetes.api.model.VolumeMount;
import io.ribwatch.command.folder.DataFolder;
import io.ribwatch.command.net.Endpoint;
import io.ribwatch.launcher.postgres.EmbeddedPostgres;
import io.ribwatch.system.stack.Daemon;
import io.ribwatch.system.stack.Programs;
import io.ribwatch.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Runs the manifests' pods as processes on loopback. It replaces hosts, ports and paths, and nothing else. The
 * embedded Kafka and PostgreSQL stand in for the programs of the servers' images.
 */
final class Node implements AutoCloseable {
    /** The only address of the routers' network. */
    static final String ROUTER = "127.0.0.2";

    private final Manifests manifests;
    private final Path root;
    private final Path secrets;
    private final Map<String, String> places = new HashMap<>();
    private final Deque<Daemon> started = new ArrayDeque<>();

    Node(Manifests manifests, Path root, Path secrets) throws IOException {
        this.manifests = manifests;
        this.root = open(root);
        this.secrets = secrets;
        for (int port : List.of(5000, 5432, 8080, 9001, 9002, 9003, 9004, 9092, 9093, 9094)) {
            places.put(Integer.toString(port), Integer.toString(Programs.freePort()));
        }
        places.putAll(Map.of(
                "0.0.0.0",
                "127.0.0.1",
                "0.0.0.0,::",
                "127.0.0.1",
                "192.0.2.0/24",
                ROUTER + "/32",
                "kafka:9092",
                "localhost:" + port(9092),
                "timescaledb:5432",
                "localhost:" + port(5432),
                "/opt/kafka/libs",
                Needs.ROOT.resolve("cli/target/lib").toString()));
    }

    int port(int inThePod) {
        return Integer.parseInt(places.get(Integer.toString(inThePod)));
    }

    void replace(String url, Path file) {
        places.put(url, file.toString());
    }

    /** @param exec a command in place of the container's own, as {@code kubectl exec} runs it */
    Daemon start(String workload, String... exec) throws IOException, InterruptedException {
        Container container = manifests.container(workload);
        Path home = open(Files.createTempDirectory(root, workload));
        boolean service = Manifests.SERVICES.contains(workload);
        Map<String, String> own = new HashMap<>(places);
        own.put(
                "/opt/ribwatch",
                Needs.ROOT
                        .resolve(service ? workload + "/target/quarkus-app" : "cli/target")
                        .toString());
        container
                .getVolumeMounts()
                .forEach(mount -> own.put(
                        mount.getMountPath(), home.resolve(mount.getName()).toString()));
        UnaryOperator<String> relocate = relocation(own);
        for (VolumeMount mount : container.getVolumeMounts()) {
            open(Files.createDirectory(home.resolve(mount.getName())));
        }
        for (Volume volume : manifests.pods().get(workload).getSpec().getVolumes()) {
            fill(volume, home.resolve(volume.getName()), relocate);
        }
        open(Files.writeString(
                home.resolve("ribwatch"),
                relocate.apply(Files.readString(Manifests.DEPLOY.resolve("images/ribwatch")))));

        List<String> words = new ArrayList<>(List.of(exec));
        if (words.isEmpty()) {
            words.addAll(
                    container.getCommand().isEmpty()
                            ? Dockerfile.read().entrypoint(service ? "jvm" : "cli")
                            : container.getCommand());
            words.addAll(container.getArgs());
        }
        List<String> command = new ArrayList<>();
        Path programs = Path.of(Programs.java()).getParent();
        if (workload.equals("timescaledb")) {
            // Its command is what gives it a user other than root, then postgres, then "-D" and a folder.
            EmbeddedPostgres postgres = new EmbeddedPostgres(
                    DataFolder.create(home.resolve("image")), new Endpoint(Endpoint.LOOPBACK, port(5432)));
            postgres.url();
            List<String> embedded = postgres.prepare().command();
            command.addAll(embedded.subList(0, embedded.size() - 3));
            programs = Path.of(embedded.get(embedded.size() - 3)).getParent();
        }
        command.addAll(List.of("env", "PATH=" + home + ":" + programs + ":" + System.getenv("PATH")));
        words.forEach(word -> command.add(relocate.apply(word)));

        Map<String, String> environment = manifests.environment(workload);
        environment.replaceAll((name, value) -> relocate.apply(value));
        environment.put("JDK_JAVA_OPTIONS", "-XX:TieredStopAtLevel=1 -Djava.io.tmpdir=" + own.get("/tmp"));
        Path logs = Files.createDirectories(Needs.ROOT.resolve("system-tests/target/logs/trial"));
        Daemon daemon = Daemon.start(command, environment, logs.resolve(workload + ".log"));
        started.push(daemon);
        return daemon;
    }

    private void fill(Volume volume, Path folder, UnaryOperator<String> relocate) throws IOException {
        if (volume.getSecret() != null) {
            for (KeyToPath item : volume.getSecret().getItems()) {
                Files.copy(secrets.resolve(item.getKey()), folder.resolve(item.getPath()));
            }
        }
        if (volume.getConfigMap() != null) {
            ConfigMap files =
                    manifests.named(ConfigMap.class, volume.getConfigMap().getName());
            for (Map.Entry<String, String> file : files.getData().entrySet()) {
                Files.writeString(folder.resolve(file.getKey()), relocate.apply(file.getValue()));
            }
        }
    }

    /** One pass, the longest first, so that no replacement is replaced. */
    private static UnaryOperator<String> relocation(Map<String, String> places) {
        List<String> quoted = places.keySet().stream()
                .sorted((one, other) -> other.length() - one.length())
                .map(Pattern::quote)
                .toList();
        Pattern any = Pattern.compile("(?<!\\w)(" + String.join("|", quoted) + ")(?!\\w)");
        return text -> any.matcher(text).replaceAll(match -> Matcher.quoteReplacement(places.get(match.group())));
    }

    /** PostgreSQL may run as another user. */
    private static Path open(Path path) throws IOException {
        return Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rwxrwxrwx"));
    }

    /** The first to start is PostgreSQL, which must end its own children. */
    @Override
    public void close() {
        while (started.size() > 1) {
            started.pop().kill();
        }
        started.forEach(Daemon::close);
    }
}
