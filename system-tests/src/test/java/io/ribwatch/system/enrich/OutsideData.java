package io.ribwatch.system.enrich;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.schema.Login;
import io.ribwatch.system.stack.InProcess;
import io.ribwatch.system.stack.Programs;
import io.ribwatch.system.stack.TestStack;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;

/** Runs {@code ribwatch enrich} on a stack under its own role, and leaves nothing loaded. */
public record OutsideData(TestStack stack, Path folder) implements AutoCloseable {
    /** @param arguments what comes before the file */
    public Programs.Result attempt(String content, Object... arguments) throws IOException, InterruptedException {
        List<String> command = command(arguments);
        command.add(Files.writeString(folder.resolve("input"), content).toString());
        return InProcess.attempt(command);
    }

    public String load(String content, Object... arguments) throws IOException, InterruptedException {
        Programs.Result result = attempt(content, arguments);
        assertThat(result.status()).as(result.output()).isZero();
        return result.output();
    }

    List<String> command(Object... arguments) throws IOException {
        List<String> command = Programs.ribwatch("enrich");
        Stream.of(arguments).map(String::valueOf).forEach(command::add);
        command.add("--database-url=" + stack.database(Login.ENRICH).url().libpq());
        return command;
    }

    @Override
    public void close() throws IOException, SQLException {
        stack.database().execute("TRUNCATE enrichment, as_name, irr_route, exchange_peer, geo_prefix");
    }
}
