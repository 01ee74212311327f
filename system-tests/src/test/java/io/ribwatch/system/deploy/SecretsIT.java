package io.ribwatch.system.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.system.stack.OwnStack;
import io.ribwatch.system.stack.Programs;
import io.ribwatch.testing.Wait;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@OwnStack
@Tag("deployment")
class SecretsIT {
    @TempDir
    Path folder;

    /** Files as a user would bring them. */
    @TempDir
    static Path mine;

    @BeforeAll
    static void makeMyOwn() throws Exception {
        Secrets.make(mine);
    }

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
        String authority = Files.readString(mine.resolve("kafka_ca.crt"));
        Files.writeString(folder.resolve("kafka_ca.crt"), authority);
        String key = Files.readString(Secrets.make(folder).resolve("https.key"));
        assertThat(Programs.run(Secrets.command(folder, Secrets.HOST)))
                .contains("Compose and the trial overlay also need kafka.crt and kafka.key");
        assertThat(folder.resolve("https.key")).hasContent(key);
        assertThat(folder.resolve("kafka_password")).hasContent("mine");
        assertThat(folder.resolve("kafka_ca.crt")).hasContent(authority);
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

    @ParameterizedTest
    @CsvSource({
        "https.crt https.key, https_ca.crt",
        "https.crt, https.key https_ca.crt",
        "https.key, https.crt https_ca.crt",
        "https_ca.crt, https.crt https.key",
        "https.crt https_ca.crt, https.key",
        "https.key https_ca.crt, https.crt",
        "kafka.key, kafka.crt kafka_ca.crt",
        "kafka.crt kafka_ca.crt database.crt database.key, database_ca.crt kafka.key"
    })
    void aPartOfASetIsRefusedWithWhatIsMissingAndNothingIsMade(String given, String missing) throws Exception {
        for (String name : given.split(" ", -1)) {
            Files.copy(mine.resolve(name), folder.resolve(name));
        }
        Programs.Result result = Programs.attempt(Secrets.command(folder, Secrets.HOST));
        assertThat(result.status()).isEqualTo(1);
        assertThat(result.output().lines())
                .map(line -> line.replaceAll("make-secrets: (\\S+) is missing, .*", "$1"))
                .containsExactly(missing.split(" ", -1));
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder(given.split(" ", -1));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            cp kafka.key https.key                                     | https.key is not the key of the first certificate in https.crt
            cat database_ca.crt database.crt >x; mv x database.crt     | database.key is not the key of the first certificate
            cp kafka_ca.crt https_ca.crt                               | would refuse https.crt for ribwatch.example.net: unable to get
            for f in .crt .key _ca.crt; do cp https$f kafka$f; done    | would refuse kafka.crt for kafka: hostname mismatch
            : >https.key                                               | https.key is empty
            echo >ribwatch_owner                                       | ribwatch_owner is empty
            : >outbound_ca.crt                                         | outbound_ca.crt is empty
            rm https_ca.crt; mkdir https_ca.crt                        | https_ca.crt is a folder
            rm kafka_password; ln -s gone kafka_password               | kafka_password is a link to nothing
            cp https.key kafka_ca.crt                                  | kafka_ca.crt is not a certificate
            head -n 3 https_ca.crt >>https.crt                         | https.crt is not a certificate in PEM, or is damaged
            openssl x509 -in https.crt -outform DER >x; mv x https.crt | https.crt is not a certificate in PEM
            cp https.crt https.key                                     | https.key is not an unencrypted private key
            openssl pkey -in kafka.key -aes128 -passout pass:secret -out https.key | https.key is not an unencrypted private key
            openssl ec -in https.key -out kafka.key                    | kafka.key is not PKCS #8
            """)
    void aFileThatCannotWorkIsRefused(String mistake, String cause) throws Exception {
        shell("cp \"$1\"/* .; " + mistake);
        assertRefused(Secrets.HOST, cause);
    }

    @Test
    void aWildcardCertificateWithItsChainIsTakenForItsNamesUntilItExpires() throws Exception {
        shell("""
                new() { name=$1; shift; openssl req -newkey rsa:2048 -nodes -keyout $name.key -subj /CN=$name "$@"; }
                sign() { openssl x509 -req -in $1.csr -CA $2.crt -CAkey $2.key -set_serial 1 -days $3 -extfile $1.ext; }
                mkdir work; cd work
                echo basicConstraints=CA:TRUE >issuer.ext
                echo 'subjectAltName=DNS:*.example.net' >https.ext
                new root -x509 -out root.crt; new issuer -out issuer.csr; new https -out https.csr
                sign issuer root 30 >issuer.crt
                sign https issuer 30 | cat - issuer.crt >../https.crt
                sign https issuer 0 | cat - issuer.crt >../expired.crt
                mv https.key ..; mv root.crt ../https_ca.crt; cd ..; rm -r work
                """);
        String chain = Files.readString(folder.resolve("https.crt"));
        assertThat(Secrets.make(folder).resolve("https.crt")).hasContent(chain);
        assertRefused("ribwatch.example.org", "would refuse https.crt for ribwatch.example.org: hostname mismatch");
        shell("mv expired.crt https.crt");
        Wait.until(() -> assertRefused(Secrets.HOST, "certificate has expired"));
    }

    /** Runs in the folder. */
    private void shell(String script) throws Exception {
        Programs.run(List.of("sh", "-ec", "cd \"$0\"; " + script, folder.toString(), mine.toString()));
    }

    private void assertRefused(String host, String cause) throws Exception {
        Programs.Result result = Programs.attempt(Secrets.command(folder, host));
        assertThat(result.status()).isEqualTo(1);
        assertThat(result.output()).contains(cause);
    }
}
