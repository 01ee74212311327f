package io.ribwatch.rpkisync.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SlurmTest {
    private static final String FILE = """
            {"slurmVersion": 2,
             "validationOutputFilters": {
               "prefixFilters": [{"prefix": "10.0.0.0/16"}, {"asn": 2}, {"prefix": "192.0.2.0/24", "asn": 3, "comment": "both"}],
               "bgpsecFilters": [{"asn": 1}], "aspaFilters": [{"customerAsid": 1}]},
             "locallyAddedAssertions": {
               "prefixAssertions": [{"asn": 2, "prefix": "10.0.5.0/24", "maxPrefixLength": 25}],
               "aspaAssertions": [{"customerAsn": 1, "providerAsns": [7]}, {"customerAsn": 2, "providerAsns": [7]}]}}
            """;

    private static Slurm read(String text) throws IOException {
        return Slurm.read(new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_16)));
    }

    @Test
    void filtersComeFirstAndNeverDropAnAssertion() throws IOException {
        Payload.Builder source = new Payload.Builder();
        for (String vrp :
                List.of("10.0.0.0/8 1", "10.0.1.0/24 1", "172.16.0.0/12 2", "192.0.2.0/24 3", "192.0.2.0/24 4")) {
            source.add(Fields.vrp(vrp.substring(vrp.indexOf(' ')), vrp.substring(0, vrp.indexOf(' ')), "", ""));
        }
        source.add(1, List.of(5L));
        source.add(2, List.of(5L));

        Payload result = read(FILE).applyTo(source.build());

        assertThat(result.vrps().list().stream().map(vrp -> vrp.prefix() + "-" + vrp.maxLength() + " " + vrp.asn()))
                .containsExactly("10.0.0.0/8-8 1", "10.0.5.0/24-25 2", "192.0.2.0/24-24 4");
        assertThat(result.aspas()).isEqualTo(Map.of(1L, List.of(7L), 2L, List.of(5L, 7L)));
    }

    @ParameterizedTest
    @CsvSource({
        "25, 20, line 6: the maximum length",
        "'\"asn\": 3', '\"ans\": 3', line 3: 'ans' is not one of",
        "prefixFilters, filters, line 3: 'filters' is not one of",
        "'Version\": 2', 'Version\": 3', must be 1 or 2"
    })
    void aFaultIsNamed(String right, String wrong, String message) {
        assertThatThrownBy(() -> read(FILE.replace(right, wrong))).hasMessageContaining(message);
    }
}
