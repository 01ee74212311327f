package io.ribwatch.cli.up;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ribwatch.command.net.Endpoint;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class FeedOptionsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            --bgp-neighbor 192.0.2.1       | false | --bgp-neighbor: '192.0.2.1' is not ADDRESS=AS
            --bgp-port 1790                | false | --bgp-port needs --bgp-neighbor
            --connect-to edge1:5000        | false | --connect-to: 'edge1' is not an IP address
            --bgp-neighbor 192.0.2.1=64500 | true  | real routes must not join those of --demo
            --connect-to 192.0.2.1:5000    | true  | real routes must not join those of --demo
            """)
    void aBadOptionStopsUpBeforeAnythingStarts(String words, boolean demo, String message) {
        FeedOptions options = new FeedOptions();
        new CommandLine(options)
                .registerConverter(Endpoint.class, Endpoint::parse)
                .parseArgs(words.split(" ", -1));

        assertThatThrownBy(() -> options.check(demo)).hasMessageStartingWith(message);
    }
}
