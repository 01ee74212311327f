package io.ribwatch.system.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.system.stack.OwnStack;
import io.ribwatch.system.stack.Programs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@OwnStack
@Tag("deployment")
class SecretsIT {
    @TempDir
    Path folder;

    @Test
    void noTwoPasswordsAreAlikeAndTheFolderIsPrivate() throws Exception {
        Set<String> seen = new HashSet<>();
        for (String run : List.of("one", "two")) {
            Path secrets = Secrets.make(folder.resolve(run));
            assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(secrets)))
                    .isEqualTo("rwx------");
            for (String name : List.of("ribwatch_owner", "ribwatch_api", "kafka_password", "grafana_password")) {
                String password = Files.readString(secrets.resolve(name));
                assertThat(password).matches("[0-9a-f]{48}").isNotIn(seen);
                seen.add(password);
            }
        }
    }

    @Test
    void whatIsThereIsKept() throws Exception {
        Files.writeString(folder.resolve("kafka_password"), "mine");
        Files.writeString(folder.resolve("kafka_ca.crt"), "my authority");
        String key = Files.readString(Secrets.make(folder).resolve("https.key"));
        Secrets.make(folder);
        assertThat(folder.resolve("https.key")).hasContent(key);
        assertThat(folder.resolve("kafka_password")).hasContent("mine");
        assertThat(folder.resolve("kafka_ca.crt")).hasContent("my authority");
        assertThat(folder.resolve("kafka.key")).doesNotExist();
    }

    @Test
    void aBadNameOrAFolderWithOtherFilesIsRefused() throws Exception {
        Files.writeString(folder.resolve("notes.txt"), "private");
        assertRefused(Secrets.HOST, "holds notes.txt");
        assertRefused("https://ribwatch.example.net", "is not a DNS name");
        assertRefused("192.0.2.10", "is an address");
        assertThat(folder.toFile().list()).containsExactly("notes.txt");
    }

    private void assertRefused(String host, String cause) throws Exception {
        Programs.Result result = Programs.attempt(Secrets.command(folder, host));
        assertThat(result.status()).isEqualTo(1);
        assertThat(result.output()).contains(cause);
    }
}
