package io.ribwatch.rpkisync.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ribwatch.rpki.Vrp;
import io.ribwatch.wire.net.Prefix;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExportTest {
    private static final String CSV =
            "ASN,IP Prefix,Max Length,Trust Anchor\nAS0,0.0.0.0/0,32,ripe\nAS4294967295,2001:db8::/32,48,arin\n";
    private static final String JSON = """
            {"roas": [
            {"asn": "AS0", "prefix": "0.0.0.0/0", "maxLength": 32, "ta": "ripe"},
            {"asn": "AS4294967295", "prefix": "2001:db8::/32", "maxLength": 48, "ta": "arin"}
            ]}
            """;
    private static final List<Vrp> EXPECTED = List.of(
            new Vrp(Prefix.parse("0.0.0.0/0"), 32, 0, "ripe"),
            new Vrp(Prefix.parse("2001:db8::/32"), 48, 4294967295L, "arin"));

    private static Export read(byte[] bytes) throws IOException {
        return Export.read(new ByteArrayInputStream(bytes));
    }

    static Stream<String> forms() {
        return Stream.of(
                CSV,
                CSV.replace("\n", "\r\n"),
                CSV.replace("\n", "\r"),
                CSV.strip(),
                CSV.replace(",", ";"),
                CSV.replace(",", "\t"),
                CSV.replace(",", " , "),
                "sep=;\n" + CSV.replace(",", ";"),
                "VRPs of Monday,,,\n\n" + CSV.replace("\n", "\n\n,,,\n"),
                CSV.replaceAll("[^,\n]+", "\"$0\""),
                CSV.toLowerCase(Locale.ROOT),
                CSV.replace("ASN,IP Prefix,Max Length", "asn,IP_PREFIX,Max prefix length")
                        .replace("db8", "DB8"),
                CSV.replace("Anchor", "Anchor,Expires").replaceAll("(ripe|arin)", "$1,1753453058"),
                CSV.replaceAll("(?m)^ASN", "URI,ASN").replaceAll("(?m)^AS", "rsync://rpki.example/a.roa,AS"),
                CSV.substring(CSV.indexOf('\n') + 1),
                CSV + CSV,
                JSON,
                "\r\n " + JSON.replace("\n", "\r\n"),
                JSON.replace("\"AS", "\"as"),
                JSON.replace("\"AS", "\""),
                JSON.replaceAll("\"AS(\\d+)\"", "$1"),
                JSON.replaceAll("\"AS(\\d+)\"", "$1.0").replace("48", "4.8E+01"),
                JSON.replace("roas", "ROAs").replace("maxLength", "max_length").replace("asn", "ASN"),
                JSON.replaceAll("\"ta\": (\"\\w+\")", "\"source\": [{\"type\": \"roa\", \"tal\": $1}]"));
    }

    @ParameterizedTest
    @MethodSource("forms")
    void everyFormInEveryEncodingGivesTheSameVrps(String text) throws IOException {
        for (String mark : List.of("", "\uFEFF")) {
            for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE")) {
                assertThat(read((mark + text).getBytes(Charset.forName(charset)))
                                .payload()
                                .vrps()
                                .list())
                        .as(charset)
                        .isEqualTo(EXPECTED);
            }
        }
    }

    @Test
    void compressedIsReadAndCutOffIsRefused() throws IOException {
        for (boolean gzip : List.of(true, false)) {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            try (OutputStream out = gzip ? new GZIPOutputStream(bytes) : new BZip2CompressorOutputStream(bytes)) {
                out.write(CSV.getBytes(UTF_8));
            }
            assertThat(read(bytes.toByteArray()).payload().vrps().list()).isEqualTo(EXPECTED);
            assertThatThrownBy(() -> read(Arrays.copyOf(bytes.toByteArray(), bytes.size() - 6)))
                    .isInstanceOf(IOException.class);
        }
    }

    static Stream<Arguments> faults() {
        return Stream.of(
                Arguments.of("", "it is empty"),
                Arguments.of("<html>", "HTML"),
                Arguments.of("hello", "neither JSON nor CSV"),
                Arguments.of(
                        CSV + "\nAS1,10.0.0.0/24,16,ripe\n",
                        "line 5: the maximum length of 10.0.0.0/24 must be 24 to 32, not 16"),
                Arguments.of(CSV + "AS1,10.0.0.1/24,24,ripe", "line 4: '10.0.0.1/24' has host bits set"),
                Arguments.of(CSV + "64500.0,10.0.0.0/24,24,ripe", "line 4: '64500.0' is not a plain AS number"),
                Arguments.of(CSV + "AS4294967296,10.0.0.0/24,24,ripe", "line 4: 'AS4294967296' is not an AS number"),
                Arguments.of(CSV + "AS1,10.0.0.0/8,2", "line 4: the row has 3 of 4 columns"),
                Arguments.of(JSON.replace("2001:db8::/32", "db8"), "line 3: 'db8' is not a prefix"),
                Arguments.of(JSON.replace("\"asn\": \"AS0\",", ""), "line 2: the entry has no 'asn'"),
                Arguments.of(JSON.substring(0, JSON.length() - 4), "the JSON is cut off"),
                Arguments.of("{}", "no 'roas'"));
    }

    @ParameterizedTest
    @MethodSource("faults")
    void aFaultIsNamedWithItsLine(String text, String message) {
        assertThatThrownBy(() -> read(text.getBytes(UTF_8)))
                .isInstanceOf(IOException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'aspas': [{'customer': 'AS1', 'providers': ['AS3', 'AS2']}]",
                "'aspas': [{'customer_asid': 1, 'expires': 5, 'providers': [2, 3]}]",
                "'provider_authorizations': {'ipv4': [{'customer_asid': 1, 'providers': [2, 3]}], 'ipv6': [{'customer_asid': 1, 'providers': [0]}]}"
            })
    void aspasComeInThreeForms(String member) throws IOException {
        String text = ("{'roas': [], " + member + "}").replace('\'', '"');

        assertThat(read(text.getBytes(UTF_8)).payload().aspas()).isEqualTo(Map.of(1L, List.of(2L, 3L)));
    }

    @Test
    void theMetadataSaysWhenItWasMadeAndExpires() throws IOException {
        Export export = read("{\"roas\": [], \"metadata\": {\"talfiles\": [\"a\"], \"generated\": 100, \"valid\": 200}}"
                .getBytes(UTF_8));

        assertThat(export.producedAt()).isEqualTo(Instant.ofEpochSecond(100));
        assertThat(export.expiresAt()).isEqualTo(Instant.ofEpochSecond(200));
    }

    @ParameterizedTest
    @ValueSource(strings = {"2026-01-05T09:00:00Z", "2026-01-05 09:00:00Z", "2026-01-05T10:00:00+0100"})
    void aBuildTimeIsReadInEachSpelling(String time) throws IOException {
        Export export = read(("{\"roas\": [], \"metadata\": {\"buildtime\": \"" + time + "\"}}").getBytes(UTF_8));

        assertThat(export.producedAt()).isEqualTo(Instant.parse("2026-01-05T09:00:00Z"));
    }
}
