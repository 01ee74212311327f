package io.ribwatch.enrichment;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FormatsTest {
    private static final DataSet NAMES = DataSet.of(Kind.AS_NAMES);
    private static final DataSet IRR = new DataSet(Kind.IRR, "TEST");
    private static final DataSet PEERINGDB = DataSet.of(Kind.PEERINGDB);
    private static final DataSet GEO = DataSet.of(Kind.GEO);

    private static final String NAME_LIST = """
            0 -Reserved AS-, ZZ
            64500 EXAMPLE - Example, Inc., US
            64501 ALPINE-AS Zürich Netz AG, CH
            64502 Rede Exemplo S.A, BR
            23456 AS_TRANS; reserved by RFC6793
            4200000000 LAST, NL
            """;
    private static final String DUMP = """
            # A dump's notice.

            aut-num: AS64500
            descr:   route: 10.0.0.0/8

            route:   192.000.002.000/24 # padded
            descr:   Zürich,
                     second line
            +
            descr:   and more
            Origin:  as64500
            remarks: origin: AS1
                     AS2
            source:  test # Filtered

            route6:  2001:DB8::/32
            origin:  AS1.10
            source:  TEST

            # EOF
            """;
    private static final String CITIES = """
            0.0.0.0,0.255.255.255,ZZ,ZZ,,,0,0
            192.0.2.1,192.0.2.4,EU,CH,Zurich,"Zürich, Kreis 1",47.37,8.54
            2001:db8::,2001:db8:ffff:ffff:ffff:ffff:ffff:ffff,AF,NA,,,,
            """;
    private static final String PORTS = """
            {"data": [
              {"id": 1, "net_id": 7, "ix_id": 3, "ixlan_id": 3, "name": "TEST-IX: Main", "asn": 64500, "speed": 10000,
               "ipaddr4": "198.51.100.1", "ipaddr6": null, "is_rs_peer": true, "operational": true, "status": "ok"},
              {"id": 2, "net_id": 7, "ix_id": 3, "ixlan_id": 3, "asn": 64500, "ipaddr4": "198.51.100.2", "operational": false},
              {"id": 3, "net_id": 7, "ix_id": 3, "ixlan_id": 3, "asn": 64500, "ipaddr4": null, "ipaddr6": null},
              {"id": 4, "ipaddr4": "198.51.100.4", "status": "deleted"}], "meta": {}}
            """;

    @TempDir
    Path folder;

    private List<String> read(DataSet set, String text) throws IOException {
        return read(set, text.getBytes(UTF_8));
    }

    private List<String> read(DataSet set, byte[]... contents) throws IOException {
        return Reading.of(set, folder, contents).rows();
    }

    private void refuses(DataSet set, String text, String cause) {
        assertThatThrownBy(() -> read(set, text))
                .isInstanceOf(IOException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void namesAreSplitOnlyWhereTheyHaveAHandle() throws IOException {
        assertThat(read(NAMES, NAME_LIST))
                .containsExactly(
                        "0|-Reserved AS-||",
                        "64500|EXAMPLE|Example, Inc.|US",
                        "64501|ALPINE-AS|Zürich Netz AG|CH",
                        "64502|Rede Exemplo S.A||BR",
                        "23456|AS_TRANS; reserved by RFC6793||",
                        "4200000000|LAST||NL");
    }

    @Test
    void aNameIsOneShortLineWithoutControls() throws IOException {
        assertThat(read(NAMES, "1 a\u001b[2J\u202eb\0c\td, NL\n2 " + "x".repeat(300) + ", NL\n"))
                .containsExactly("1|a [2Jb c d||NL", "2|" + "x".repeat(255) + "||NL");
    }

    @Test
    void routeObjectsAreReadAndOthersPassedOver() throws IOException {
        assertThat(read(IRR, DUMP))
                .containsExactly("192.0.2.0/24|64500|TEST|Zürich, second line and more", "2001:db8::/32|65546|TEST|");
    }

    @Test
    void rangesBecomePrefixes() throws IOException {
        assertThat(read(GEO, CITIES))
                .containsExactly(
                        "192.0.2.1/32|CH|Zurich|Zürich, Kreis 1|47.37|8.54|",
                        "192.0.2.2/31|CH|Zurich|Zürich, Kreis 1|47.37|8.54|",
                        "192.0.2.4/32|CH|Zurich|Zürich, Kreis 1|47.37|8.54|",
                        "2001:db8::/32|NA|||||");
        assertThat(read(GEO, "0.0.0.0,255.255.255.255,nl\n")).containsExactly("0.0.0.0/0|NL|||||");
        assertThat(read(
                        GEO,
                        "My ranges\nCountry;IP Start;IP End;Longitude;Latitude\nNL;10.0.0.0;10.0.0.255;4,9;52,4\n"))
                .containsExactly("10.0.0.0/24|NL|||52.4|4.9|");
    }

    @Test
    void portsAreJoinedWithWhatElseIsGiven() throws IOException {
        assertThat(read(PEERINGDB, PORTS)).containsExactly("1|64500|198.51.100.1||true|10000|||||3|TEST-IX: Main|||||");
        String dump = """
                {"fac": {"data": [{"id": 3, "name": "A building", "region_continent": "Asia", "address1": ""}]},
                 "ix": {"data": [{"id": 3, "name": "TEST-IX", "city": "Bern", "country": "CH", "region_continent": "Europe"}]},
                 "ixpfx": {"data": [{"ixlan_id": 3, "prefix": "192.0.2.0/24"}, {"ixlan_id": 3, "prefix": "198.51.100.0/24"}]},
                 "net": {"data": [{"id": 7, "name": "Example", "policy_general": "Open", "social_media": [{"name": "x"}]}]},
                 "poc": {"data": [{"net_id": 7, "role": "NOC", "email": "noc@example.net"}]}}
                """;
        assertThat(read(PEERINGDB, PORTS.getBytes(UTF_8), dump.getBytes(UTF_8)))
                .containsExactly(
                        "1|64500|198.51.100.1||true|10000|Example|Open||noc@example.net|3|TEST-IX|Bern|CH|Europe|198.51.100.0/24|");
        refuses(PEERINGDB, dump, "one must be PeeringDB's netixlan");
    }

    @Test
    void aFileReadsTheSameHoweverItWasSaved() throws IOException {
        for (Map.Entry<DataSet, String> sample : Map.of(NAMES, NAME_LIST, IRR, DUMP, GEO, CITIES, PEERINGDB, PORTS)
                .entrySet()) {
            String text = sample.getValue();
            List<String> clean = read(sample.getKey(), text);
            for (byte[] saved : List.of(
                    ("\uFEFF" + text.replace("\n", "\r\n")).getBytes(UTF_8),
                    text.replace('\n', '\r').getBytes(UTF_8),
                    text.strip().getBytes(UTF_8),
                    text.getBytes(UTF_16),
                    text.getBytes(ISO_8859_1),
                    Reading.gzip(text.getBytes(UTF_8)))) {
                assertThat(read(sample.getKey(), saved)).isEqualTo(clean);
            }
        }
    }

    @Test
    void aDamagedFirstRowIsNoTitle() {
        refuses(GEO, "10.9.0.0,10.9.0.255,EU,NL,\"North\nHolland\",,,\n" + CITIES, "first row, a quote");
    }

    @Test
    void degreesMayHaveAnExponent() throws IOException {
        assertThat(read(GEO, "10.9.0.0,10.9.0.255,EU,NL,,,5.24E+01,4.9e0\n"))
                .containsExactly("10.9.0.0/24|NL|||52.4|4.9|");
    }

    @Test
    void aCutOffFileIsRefused() throws IOException {
        refuses(NAMES, NAME_LIST.substring(0, NAME_LIST.length() - 4), "cut off in its last line");
        refuses(IRR, DUMP.substring(0, DUMP.indexOf("AS1.10") + 3), "cut off: its last object, at line 16");
        refuses(IRR, DUMP.substring(0, DUMP.indexOf("TEST") + 2), "cut off");
        refuses(GEO, CITIES.substring(0, CITIES.indexOf("Kreis")), "cut off");
        refuses(PEERINGDB, PORTS.substring(0, PORTS.indexOf("\"meta\"")), "cut off");
        byte[] packed = Reading.gzip(DUMP.getBytes(UTF_8));
        assertThatThrownBy(() -> read(IRR, Arrays.copyOf(packed, packed.length - 3)))
                .hasMessageContaining("cut off");
    }

    @Test
    void theWrongFileIsRefused() {
        for (DataSet set : List.of(NAMES, IRR, GEO, PEERINGDB)) {
            refuses(set, "", "it is empty");
            refuses(set, "<html><body>Down for maintenance</body></html>\n", "input0: it ");
            refuses(set, "PK\3\4", "packed with zip");
        }
        refuses(new DataSet(Kind.IRR, "RADB"), DUMP, "the object's source is 'test', not RADB");
        refuses(GEO, "192.0.2.0,192.0.2.255,64500,Example\n", "4 columns");
        refuses(GEO, "192.0.2.9,192.0.2.1,NL\n", "is not a range");
        refuses(NAMES, "x".repeat(1 << 21), "line 1 is longer than");
    }

    @Test
    void oneBadEntryInAHundredIsSkippedAndMoreAreRefused() throws IOException {
        String good = "route: 192.0.2.0/24\norigin: AS64500\nsource: TEST\n\n".repeat(99);
        String bad = "route: 192.0.2.1/24\norigin: AS64500\nsource: TEST\n\n";
        Reading reading = Reading.of(IRR, folder, (good + bad).getBytes(UTF_8));
        assertThat(reading.rows()).hasSize(99);
        assertThat(reading.notes())
                .singleElement()
                .asString()
                .contains("skipped 1 of 100", "line 397", "has host bits set");
        refuses(IRR, good + bad + bad, "2 of 101 entries are not valid");
    }
}
