package io.ribwatch.enrichment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MmdbTest {
    @TempDir
    Path folder;

    private List<String> read(Kind kind, byte[] file) throws IOException {
        return Reading.of(DataSet.of(kind), folder, file).rows();
    }

    private List<String> read(Kind kind, Map<String, ?> fields) throws IOException {
        return read(kind, new MmdbFile(6).with("192.0.2.0/24", fields).toBytes());
    }

    /** A record whose values are all text, from {@code name=value,name=value}. */
    private static Map<String, Object> flat(String fields) {
        Map<String, Object> values = new HashMap<>();
        for (String field : fields.split(",", -1)) {
            values.put(field.substring(0, field.indexOf('=')), field.substring(field.indexOf('=') + 1));
        }
        return values;
    }

    @Test
    void nestedRecordsAreReadPlainOrFromAnArchive() throws IOException {
        byte[] database = new MmdbFile(4)
                .with(
                        "10.0.0.0/8",
                        Map.of(
                                "country", Map.of("iso_code", "CH"),
                                "subdivisions",
                                        List.of(
                                                Map.of("names", Map.of("en", "Bern")),
                                                Map.of("names", Map.of("en", "Oberland"))),
                                "city", Map.of("names", Map.of("en", "Thun")),
                                "location", Map.of("latitude", 46.75, "longitude", 7.63, "time_zone", "Europe/Zurich")))
                .toBytes();
        ByteArrayOutputStream archive = new ByteArrayOutputStream();
        try (TarArchiveOutputStream tar = new TarArchiveOutputStream(archive)) {
            TarArchiveEntry entry = new TarArchiveEntry("City/City.mmdb");
            entry.setSize(database.length);
            tar.putArchiveEntry(entry);
            tar.write(database);
            tar.closeArchiveEntry();
        }
        for (byte[] file : List.of(database, Reading.gzip(archive.toByteArray()))) {
            assertThat(read(Kind.GEO, file)).containsExactly("10.0.0.0/8|CH|Bern|Thun|46.75|7.63|Europe/Zurich");
        }
        assertThatThrownBy(() -> read(Kind.GEO, Arrays.copyOf(database, 100)))
                .hasMessageContaining("cut off, damaged or no MMDB");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            country=Norway,country_code=NO,continent=Europe,continent_code=EU;            NO|||||
            country=NO,country_name=Norway,asn=AS64500,as_name=Example;                   NO|||||
            country=NO,region=Troms,region_code=55,city=Tromsø,lat=69.6489,lng=18.95508;  NO|Troms|Tromsø|69.6489|18.95508|
            country=AU,region=TAS,region_name=Tasmania,latitude=-42.9,longitude=147.3;    AU|Tasmania||-42.9|147.3|
            country=NO,region=,city=,lat=,lng=,timezone=Europe/Oslo;                      NO|||||Europe/Oslo
            country=NO,name=A customer,asn=AS64500,as_name=Example;                       NO|||||
            """)
    void eachEditionOfIpinfoGivesItsLocations(String fields, String location) throws IOException {
        assertThat(read(Kind.GEO, flat(fields))).containsExactly("192.0.2.0/24|" + location);
    }

    @Test
    void flatDegreesMayBeNumbers() throws IOException {
        assertThat(read(Kind.GEO, Map.of("country_code", "GB", "latitude", 51.4779, "longitude", -0.0005)))
                .containsExactly("192.0.2.0/24|GB|||51.4779|-5.0E-4|");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            asn=AS64500,as_name=Example AS,country=Norway,country_code=NO;  64500|Example AS||
            asn=AS64500,as_name=Example AS,country=NO;                      64500|Example AS||
            asn=AS64500,as_name=Example AS,name=A customer,country=NO;      64500|Example AS||
            asn=AS4200000000,name=Example AS,domain=example.net;            4200000000|Example AS||
            asn=AS64500,name=Example AS,type=isp,country=SE;                64500|Example AS||SE
            """)
    void eachEditionOfIpinfoGivesItsAsNamesAndNeverANetworksCountry(String fields, String name) throws IOException {
        assertThat(read(Kind.AS_NAMES, flat(fields))).containsExactly(name);
    }

    @Test
    void maxMindsAsNumbersAreNumbers() throws IOException {
        assertThat(read(
                        Kind.AS_NAMES,
                        Map.of("autonomous_system_number", 4200000000L, "autonomous_system_organization", "Example")))
                .containsExactly("4200000000|Example||");
    }

    @Test
    void oneFileGivesBothKindsAndANetworkMayLackEither() throws IOException {
        byte[] lite = new MmdbFile(6)
                .with("192.0.2.0/24", flat("country=Norway,country_code=NO,asn=,as_name="))
                .with("198.51.100.0/24", flat("country=,country_code=,asn=AS64501,as_name=Anywhere"))
                .with("2001:db8::/32", flat("country=Namibia,country_code=NA,asn=AS64500,as_name=Example"))
                .toBytes();

        assertThat(read(Kind.GEO, lite)).containsExactly("192.0.2.0/24|NO|||||", "2001:db8::/32|NA|||||");
        assertThat(read(Kind.AS_NAMES, lite)).containsExactly("64501|Anywhere||", "64500|Example||");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '"', textBlock = """
            GEO;      asn=AS64500,name=Example,country=SE;  load it with 'enrich as-names'
            GEO;      country=Norway;                       192.0.2.0/24: 'Norway' is not a country code
            GEO;      country=NO,lat=north,lng=10;          'north' is not a number of degrees
            GEO;      country=NO,lat=100,lng=10;            '100' is not a number of degrees from -90 to 90
            GEO;      hosting=true;                         it holds no located prefixes
            AS_NAMES; asn=none,as_name=Example;             'none' is not an AS number
            AS_NAMES; country=NO;                           it holds no AS names
            """)
    void theWrongEditionOrABadValueIsRefused(Kind kind, String fields, String cause) {
        assertThatThrownBy(() -> read(kind, flat(fields)))
                .isInstanceOf(IOException.class)
                .hasMessageContaining(cause);
    }
}
