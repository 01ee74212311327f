package io.ribwatch.cli.postgres;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ribwatch.cli.Failure;
import io.ribwatch.cli.net.Endpoint;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DatabaseUrlTest {
    @Test
    void everyPartIsDecoded() {
        DatabaseUrl url = DatabaseUrl.parse(
                "postgres://a%40b:p+%2F%3A%20%C3%A9@[2001:db8::1]:6432/my%20db?sslmode=require", Map.of());
        assertThat(url)
                .isEqualTo(new DatabaseUrl(
                        new Endpoint("2001:db8::1", 6432), "my db", "a@b", "p+/: é", Map.of("sslmode", "require")));
        assertThat(url.jdbc()).isEqualTo("jdbc:postgresql://[2001:db8::1]:6432/my%20db?sslmode=require");
        assertThat(DatabaseUrl.parse(url.libpq(), Map.of())).isEqualTo(url);
        assertThat(url).hasToString("postgresql://[2001:db8::1]:6432/my%20db");
    }

    @Test
    void missingPartsComeFromParametersThenTheEnvironmentThenDefaults() {
        DatabaseUrl url =
                DatabaseUrl.parse("postgresql://?user=noc", Map.of("PGUSER", "other", "PGPASSWORD", "secret"));
        assertThat(url.libpq()).isEqualTo("postgresql://noc:secret@localhost:5432/noc");
    }

    @ParameterizedTest
    @CsvSource({
        "mysql://u:secret@db/x, is not postgresql://",
        "postgresql://u:secret%zz@db/x, %25",
        "postgresql://u:secret@db:70000/x, port 70000",
        "'postgresql://u:secret@a,b/x', one TCP host",
        "postgresql://u:secret@db/x?sslmode=on, sslmode 'on'",
        "postgresql://u:secret@db/x?colour=red, parameter 'colour'"
    })
    void anErrorNamesTheCauseAndNotThePassword(String url, String cause) {
        assertThatThrownBy(() -> DatabaseUrl.parse(url, Map.of()))
                .isInstanceOf(Failure.class)
                .hasMessageContaining(cause)
                .hasMessageNotContaining("secret");
    }
}
