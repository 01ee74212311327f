package io.ribwatch.system.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.system.stack.Daemon;
import io.ribwatch.system.stack.Programs;
import io.ribwatch.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** Kubernetes' API server and its etcd, on loopback. There is no controller and no node, so nothing that it admits runs. */
final class ApiServer implements AutoCloseable {
    private final Path folder;
    private final List<Daemon> daemons = new ArrayList<>();

    ApiServer(Path folder) {
        this.folder = folder;
    }

    void start() throws IOException, InterruptedException {
        String etcd = "http://127.0.0.1:" + Programs.freePort();
        String peers = "http://127.0.0.1:" + Programs.freePort();
        int port = Programs.freePort();
        String token = UUID.randomUUID().toString();
        Path tokens = Files.writeString(folder.resolve("tokens.csv"), token + ",admin,admin,system:masters\n");
        Path key = folder.resolve("accounts.key");
        Programs.run(List.of(Needs.program("openssl"), "genpkey", "-algorithm", "RSA", "-out", key.toString()));
        Files.writeString(folder.resolve("kubeconfig"), """
                apiVersion: v1
                kind: Config
                clusters: [{name: test, cluster: {server: "https://127.0.0.1:%d", certificate-authority: apiserver.crt}}]
                users: [{name: test, user: {token: "%s"}}]
                contexts: [{name: test, context: {cluster: test, user: test, namespace: ribwatch}}]
                current-context: test
                """.formatted(port, token));

        Daemon store = daemon(
                "etcd",
                "--data-dir=" + folder.resolve("etcd"),
                "--listen-client-urls=" + etcd,
                "--advertise-client-urls=" + etcd,
                "--listen-peer-urls=" + peers,
                "--initial-advertise-peer-urls=" + peers,
                "--initial-cluster=default=" + peers);
        store.await(() -> assertThat(store.output()).contains("ready to serve client requests"));
        daemon(
                        "kube-apiserver",
                        "--etcd-servers=" + etcd,
                        "--bind-address=127.0.0.1",
                        "--advertise-address=127.0.0.1",
                        "--endpoint-reconciler-type=none",
                        "--secure-port=" + port,
                        "--cert-dir=" + folder,
                        "--token-auth-file=" + tokens,
                        "--authorization-mode=RBAC",
                        "--service-cluster-ip-range=192.0.2.0/24",
                        "--service-account-issuer=https://127.0.0.1:" + port,
                        "--service-account-key-file=" + key,
                        "--service-account-signing-key-file=" + key)
                .await(() -> assertThat(Programs.attempt(kubectl("get", "--raw", "/readyz")))
                        .isEqualTo(new Programs.Result(0, "ok")));
    }

    private Daemon daemon(String program, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(Needs.program(program)));
        command.addAll(List.of(arguments));
        Daemon daemon = Daemon.start(command, Map.of(), folder.resolve(program + ".log"));
        daemons.add(daemon);
        return daemon;
    }

    /** The command line for this server alone. A warning makes it fail. */
    List<String> kubectl(String... arguments) {
        List<String> command = new ArrayList<>(List.of(
                Needs.program("kubectl"),
                "--kubeconfig=" + folder.resolve("kubeconfig"),
                "--cache-dir=" + folder.resolve("cache"),
                "--warnings-as-errors"));
        command.addAll(List.of(arguments));
        return command;
    }

    @Override
    public void close() {
        daemons.forEach(Daemon::kill);
    }
}
