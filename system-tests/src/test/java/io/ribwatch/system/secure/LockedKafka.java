package io.ribwatch.system.secure;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.command.folder.DataFolder;
import io.ribwatch.command.net.Endpoint;
import io.ribwatch.launcher.kafka.EmbeddedKafka;
import io.ribwatch.launcher.process.Launch;
import io.ribwatch.system.stack.Daemon;
import io.ribwatch.system.stack.Programs;
import io.ribwatch.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ScramCredentialInfo;
import org.apache.kafka.clients.admin.ScramMechanism;
import org.apache.kafka.clients.admin.UserScramCredentialAlteration;
import org.apache.kafka.clients.admin.UserScramCredentialUpsertion;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;

/** The embedded broker with SCRAM over TLS, and with the users and rights that docs/tls.md lists. */
final class LockedKafka implements AutoCloseable {
    /** The password of {@code operator} under the mechanism PLAIN. */
    static final String PLAIN_PASSWORD = "only-a-test";

    private static final Pattern ROW =
            Pattern.compile("(?m)^\\| `([a-z-]+)` \\|([^|]*)\\|([^|]*)\\|([^|]*)\\|([^|]*)\\|$");
    private static final Pattern NAME = Pattern.compile("`([^`]+)`");

    final Endpoint address = new Endpoint("localhost", Programs.freePort());

    /** A listener at an address that the certificate does not name. */
    final Endpoint misnamed = new Endpoint("127.0.0.2", Programs.freePort());

    private final EmbeddedKafka embedded;
    private final Daemon daemon;

    LockedKafka(DataFolder folder, Certificates certificates, Path log) throws IOException {
        embedded = new EmbeddedKafka(
                folder,
                Needs.ROOT.resolve("cli/target/ribwatch.jar").toString(),
                new Endpoint(Endpoint.LOOPBACK, Programs.freePort()),
                new Endpoint(Endpoint.LOOPBACK, Programs.freePort()));
        Launch launch = embedded.prepare();
        Path identity = Files.writeString(
                folder.path().resolve("kafka/identity.pem"),
                Files.readString(certificates.key()) + Files.readString(certificates.certificate()));
        // The listener without a login serves the broker itself and the set-up. No service is told of it.
        Files.writeString(
                folder.path().resolve("kafka/server.properties"),
                """
                listeners=PLAINTEXT://%1$s,CONTROLLER://%2$s,NAMED://%3$s,MISNAMED://%4$s
                advertised.listeners=PLAINTEXT://%1$s,NAMED://%3$s,MISNAMED://%4$s
                listener.security.protocol.map=PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT,NAMED:SASL_SSL,MISNAMED:SASL_SSL
                sasl.enabled.mechanisms=SCRAM-SHA-512
                listener.name.named.sasl.enabled.mechanisms=SCRAM-SHA-512,PLAIN
                listener.name.named.plain.sasl.jaas.config=%7$s required user_operator="%8$s";
                listener.name.named.scram-sha-512.sasl.jaas.config=%6$s required;
                listener.name.misnamed.scram-sha-512.sasl.jaas.config=%6$s required;
                ssl.keystore.type=PEM
                ssl.keystore.location=%5$s
                authorizer.class.name=org.apache.kafka.metadata.authorizer.StandardAuthorizer
                super.users=User:ANONYMOUS
                """.formatted(
                                embedded.broker(),
                                embedded.controller(),
                                address,
                                misnamed,
                                identity,
                                "org.apache.kafka.common.security.scram.ScramLoginModule",
                                "org.apache.kafka.common.security.plain.PlainLoginModule",
                                PLAIN_PASSWORD),
                StandardOpenOption.APPEND);
        daemon = Daemon.start(launch.command(), launch.environment(), log);
    }

    /** Waits for the broker, and gives each user of the page's table the password and its row's rights. */
    void admit(String password) throws Exception {
        daemon.await(() -> assertThat(daemon.output()).contains("Kafka Server started"));
        List<UserScramCredentialAlteration> users = new ArrayList<>();
        List<AclBinding> rights = new ArrayList<>();
        for (Matcher row = ROW.matcher(Files.readString(Needs.ROOT.resolve("docs/tls.md"))); row.find(); ) {
            String user = row.group(1);
            users.add(new UserScramCredentialUpsertion(
                    user, new ScramCredentialInfo(ScramMechanism.SCRAM_SHA_512, 4096), password));
            rights.addAll(allow(user, "describe", ResourceType.TOPIC, "`ribwatch.*`"));
            rights.addAll(allow(user, "read", ResourceType.TOPIC, row.group(2)));
            rights.addAll(allow(user, "write", ResourceType.TOPIC, row.group(3)));
            rights.addAll(allow(user, "create", ResourceType.TOPIC, row.group(4)));
            rights.addAll(allow(user, "read", ResourceType.GROUP, row.group(5)));
        }
        try (Admin admin =
                Admin.create(Map.of("bootstrap.servers", embedded.broker().toString()))) {
            admin.alterUserScramCredentials(users).all().get();
            admin.createAcls(rights).all().get();
        }
    }

    private static List<AclBinding> allow(String user, String operation, ResourceType type, String cell) {
        AccessControlEntry entry = new AccessControlEntry(
                "User:" + user, "*", AclOperation.valueOf(operation.toUpperCase(Locale.ROOT)), AclPermissionType.ALLOW);
        return NAME.matcher(cell)
                .results()
                .map(name -> name.group(1))
                .map(name -> new ResourcePattern(
                        type, name.replace("*", ""), name.endsWith("*") ? PatternType.PREFIXED : PatternType.LITERAL))
                .map(resource -> new AclBinding(resource, entry))
                .toList();
    }

    @Override
    public void close() {
        daemon.kill();
    }
}
