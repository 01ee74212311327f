package io.ribwatch.cli;

import io.ribwatch.cli.backup.BackupCommand;
import io.ribwatch.cli.backup.RestoreCommand;
import io.ribwatch.cli.config.CheckConfigCommand;
import io.ribwatch.cli.convert.ConvertCommand;
import io.ribwatch.cli.mrt.ExportCommand;
import io.ribwatch.cli.mrt.ImportCommand;
import io.ribwatch.cli.network.NetworkCommand;
import io.ribwatch.cli.replay.ReplayCommand;
import io.ribwatch.cli.tail.TailCommand;
import io.ribwatch.cli.token.TokenCommand;
import io.ribwatch.cli.up.UpCommand;
import io.ribwatch.command.Failure;
import io.ribwatch.command.database.DatabaseUrl;
import io.ribwatch.command.net.Endpoint;
import io.ribwatch.enrichment.EnrichCommand;
import io.ribwatch.launcher.migrate.MigrateCommand;
import io.ribwatch.settings.BadSetting;
import io.ribwatch.simulator.bench.BenchCommand;
import java.io.IOException;
import java.net.InetAddress;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The {@code ribwatch} command. It exits with 1 after a failure and with 2 after wrong usage. */
@Command(
        name = "ribwatch",
        description = "Keeps every route that routers report over BMP.",
        mixinStandardHelpOptions = true,
        showDefaultValues = true,
        scope = ScopeType.INHERIT,
        versionProvider = Ribwatch.Version.class,
        subcommands = {
            UpCommand.class,
            ReplayCommand.class,
            ImportCommand.class,
            ExportCommand.class,
            BackupCommand.class,
            RestoreCommand.class,
            TailCommand.class,
            BenchCommand.class,
            MigrateCommand.class,
            TokenCommand.class,
            EnrichCommand.class,
            CheckConfigCommand.class,
            NetworkCommand.class,
            ConvertCommand.class
        })
public final class Ribwatch {
    private Ribwatch() {}

    public static void main(String[] args) {
        System.exit(commandLine().execute(args));
    }

    public static CommandLine commandLine() {
        return new CommandLine(new Ribwatch())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .registerConverter(Endpoint.class, text -> convert(Endpoint::parse, text))
                .registerConverter(InetAddress.class, text -> convert(Endpoint::resolve, text))
                .registerConverter(DatabaseUrl.class, text -> convert(DatabaseUrl::parse, text))
                .setParameterExceptionHandler((wrong, args) -> {
                    CommandLine command = wrong.getCommandLine();
                    command.getErr()
                            .printf(
                                    "ribwatch: %s (see '%s --help')%n",
                                    wrong.getMessage(), command.getCommandSpec().qualifiedName());
                    return CommandLine.ExitCode.USAGE;
                })
                .setExecutionExceptionHandler((thrown, command, parsed) -> {
                    if (!(thrown instanceof Failure || thrown instanceof BadSetting || thrown instanceof IOException)) {
                        throw thrown;
                    }
                    command.getErr().println("ribwatch: " + Failure.describe(thrown));
                    return CommandLine.ExitCode.SOFTWARE;
                });
    }

    /** Keeps the text out of the message, because it may hold a password. */
    private static <T> T convert(Function<String, T> parser, String text) {
        try {
            return parser.apply(text);
        } catch (Failure | BadSetting e) {
            throw new CommandLine.TypeConversionException(e.getMessage());
        }
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"ribwatch " + Ribwatch.class.getPackage().getImplementationVersion()};
        }
    }
}
