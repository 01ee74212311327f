package io.ribwatch.cli.mrt;

import io.ribwatch.command.Failure;
import io.ribwatch.command.database.DatabaseOptions;
import io.ribwatch.command.database.DatabaseUrl;
import io.ribwatch.command.input.InputFile;
import io.ribwatch.command.kafka.Brokers;
import io.ribwatch.command.kafka.KafkaOption;
import io.ribwatch.events.v1.RouterIdentity;
import io.ribwatch.wire.net.IpAddress;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import org.apache.kafka.common.KafkaException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "import", description = "Loads MRT tables and updates, with their own timestamps.", sortOptions = false)
public final class ImportCommand implements Callable<Integer> {
    /** The API would take a number for a router's ID, and an address for its address. */
    private static final Pattern NAME = Pattern.compile("(?!\\d+$)[^\\s\\p{Cc}](\\P{Cc}{0,253}[^\\s\\p{Cc}])?");

    @Parameters(
            paramLabel = "FILE",
            arity = "1..*",
            showDefaultValue = picocli.CommandLine.Help.Visibility.NEVER,
            description = "TABLE_DUMP, TABLE_DUMP_V2, BGP4MP or BGP4MP_ET; plain, gzip or bzip2. In any order.")
    private List<Path> paths = new ArrayList<>();

    @Option(
            names = "--router",
            paramLabel = "NAME",
            required = true,
            showDefaultValue = picocli.CommandLine.Help.Visibility.NEVER,
            description = "The router that the files become, or go on from.")
    private String name = "";

    @Mixin
    private DatabaseOptions database = new DatabaseOptions();

    @Mixin
    private KafkaOption kafka = new KafkaOption();

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (!NAME.matcher(name).matches() || IpAddress.tryParse(name).isPresent()) {
            throw new Failure(
                    "--router takes a name of 1 to 255 characters that is neither a number nor an address, such as rrc00");
        }
        paths.forEach(InputFile::requireReadable);
        Brokers broker = kafka.locate(database.data());
        DatabaseUrl url = database.url();
        List<MrtFile> files = new ArrayList<>();
        for (Path path : paths) {
            files.add(MrtFile.survey(path));
        }
        try (Ledger ledger = new Ledger(url)) {
            ledger.lock(name);
            try (Feeder feeder = new Feeder(broker, ledger)) {
                load(files, ledger, feeder);
            }
        } catch (KafkaException e) {
            throw new Failure("cannot use Kafka at " + broker, e);
        }
        List<MrtFile> cut = files.stream().filter(file -> file.cut() != null).toList();
        cut.forEach(file -> System.err.println("ribwatch: " + file.path() + " is imported only up to offset "
                + file.wholeBytes() + " of its uncompressed content: " + file.cut()));
        return cut.isEmpty() ? 0 : 1;
    }

    private void load(List<MrtFile> files, Ledger ledger, Feeder feeder) throws InterruptedException {
        RouterIdentity router = ledger.router(name);
        List<Ledger.Entry> earlier = ledger.files(router);
        List<ImportPlan.Step> steps = ImportPlan.of(files, earlier, name);
        List<MrtFile> repeated = new ArrayList<>(files);
        steps.forEach(step -> repeated.remove(step.file()));
        boolean tablesUnknown = !earlier.isEmpty()
                && MainTables.parse(ledger.information(router)).byFamily().isEmpty();
        for (int at = 0; at < steps.size(); at++) {
            ImportPlan.Step step = steps.get(at);
            MrtFile file = step.file();
            List<FileOutline.Table> later = steps.stream()
                    .skip(at + 1L)
                    .flatMap(next -> next.file().outline().tables().stream())
                    .toList();
            say(
                    file,
                    (step.resumes() ? "resuming, " : "importing, ") + FileClock.text(file.first()) + " to "
                            + FileClock.text(file.last()));
            new FileImport(file, later, router, ledger, feeder)
                    .run(step.notBefore())
                    .forEach(line -> say(file, line));
            if (step.warning() != null) {
                say(file, step.warning());
            }
        }
        for (MrtFile file : repeated) {
            say(file, "already imported, so nothing changes");
            if (tablesUnknown && file.outline().hasSeveralTablesOfAFamily()) {
                say(
                        file,
                        "an earlier release kept only its last table of each family. To have them all, import it under another name");
            }
        }
        ledger.aged(router).ifPresent(this::explainRetention);
    }

    private void explainRetention(Ledger.Aged aged) {
        System.out.println("The history of " + name + " starts at " + FileClock.text(aged.first())
                + ", which is older than retention keeps (" + aged.keep() + ", ribwatch.writer.retention.history).");
        System.out.println(
                aged.sparedUntil() == 0
                        ? "This router is no longer spared, so the writer's next maintenance removes that history. Its routes stay. To keep the history, import all files under another name."
                        : "As an import it is spared until " + FileClock.text(aged.sparedUntil())
                                + ". Then that history is removed, and the routes stay."
                                + " To keep it longer, raise ribwatch.writer.retention.imports (RIBWATCH_WRITER_RETENTION_IMPORTS) before then.");
    }

    private static void say(MrtFile file, String line) {
        System.out.println(file.path() + ": " + line);
    }
}
