package io.ribwatch.cli.convert;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ribwatch.cli.config.ConfigFile;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "convert", description = "Converts another tool's configuration.")
public final class ConvertCommand {
    @Command(description = "Prints BGPalerter's prefixes.yml as the watches of an alert file.")
    void bgpalerter(@Parameters(paramLabel = "FILE", description = "The prefixes.yml.") Path path) {
        Conversion conversion = new Conversion(new ConfigFile(path, "prefixes.yml").parse(BgpalerterFile::read));
        System.out.writeBytes(conversion.yaml().getBytes(UTF_8));
        System.out.flush();
        conversion.notes().forEach(note -> System.err.println("ribwatch: " + note));
    }
}
