package io.ribwatch.launcher.postgres;

import static java.util.Objects.requireNonNull;

import io.ribwatch.command.Failure;
import io.ribwatch.command.database.DatabaseUrl;
import io.ribwatch.command.folder.DataFolder;
import io.ribwatch.command.folder.RotatingLog;
import io.ribwatch.command.folder.Trees;
import io.ribwatch.command.net.Endpoint;
import io.ribwatch.launcher.process.Child;
import io.ribwatch.launcher.process.Launch;
import io.ribwatch.launcher.process.Program;
import io.ribwatch.schema.Login;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/** A PostgreSQL server on loopback, whose programs and data are in the data folder. */
public final class EmbeddedPostgres implements Program {
    /** The user and the database. */
    private static final String RIBWATCH = "ribwatch";

    private static final String SETTINGS = "ribwatch.conf";
    private static final int STATUS_LINE = 7;
    private static final int PASSWORD_BYTES = 24;
    private static final SecureRandom RANDOM = new SecureRandom();

    /** A clean stop writes every dirty buffer. */
    private static final Duration GRACE = Duration.ofMinutes(2);

    private final Path home;
    private final Path data;
    private final Path passwordFile;
    private final Binaries binaries;
    private final Endpoint address;
    private final RotatingLog log;

    public EmbeddedPostgres(DataFolder folder, Endpoint address) {
        this.address = address;
        home = folder.path().resolve("postgres");
        data = home.resolve("data");
        passwordFile = home.resolve("password");
        binaries = new Binaries(home.resolve("programs"));
        log = folder.log("postgres");
    }

    /** The owner's URL. Makes up the password the first time. */
    public DatabaseUrl url() throws IOException {
        if (!Files.exists(passwordFile)) {
            if (Files.exists(data)) {
                throw new Failure(passwordFile
                        + " is missing; restore it, because it holds the password of the database in " + data);
            }
            makeUp(passwordFile);
        }
        return new DatabaseUrl(
                address, RIBWATCH, RIBWATCH, Files.readString(passwordFile).strip(), Map.of("sslmode", "disable"));
    }

    /** The folder of the logins' passwords, with those made up that are missing. A dashboard's is its user's to set. */
    public Path passwords() throws IOException {
        Path folder = home.resolve("passwords");
        for (Login login : Login.values()) {
            if (login != Login.OPENBMP && !Files.exists(folder.resolve(login.role()))) {
                makeUp(folder.resolve(login.role()));
            }
        }
        return folder;
    }

    private static void makeUp(Path file) throws IOException {
        byte[] password = new byte[PASSWORD_BYTES];
        RANDOM.nextBytes(password);
        Files.createDirectories(requireNonNull(file.getParent()));
        DataFolder.write(file, HexFormat.of().formatHex(password), "rw-------");
    }

    @Override
    public String name() {
        return "postgres";
    }

    @Override
    public Launch prepare() throws IOException, InterruptedException {
        binaries.install();
        Account account = Account.takeOver(home, log);
        if (!Files.exists(data)) {
            initialise(account);
        }
        DataFolder.write(data.resolve(SETTINGS), Tuning.measure(home).settings(address), "rw-r--r--");
        // The pid in it may be a stranger's by now. PostgreSQL's shared memory still keeps a second server out.
        Files.deleteIfExists(data.resolve("postmaster.pid"));
        return new Launch(
                account.command(binaries.program("postgres"), "-D", data.toString()),
                Map.of("LC_ALL", "C"),
                "INT",
                GRACE);
    }

    @Override
    public boolean isReady() {
        try {
            List<String> lines = Files.readAllLines(data.resolve("postmaster.pid"), StandardCharsets.ISO_8859_1);
            return lines.size() > STATUS_LINE && lines.get(STATUS_LINE).startsWith("ready");
        } catch (IOException e) {
            return false;
        }
    }

    /** Backends that outlive their server run this folder's own copy of the program too. */
    @Override
    public boolean owns(ProcessHandle.Info process) {
        return process.command()
                .filter(binaries.program("postgres").toString()::equals)
                .isPresent();
    }

    /** The cluster gets its name only when it is whole. */
    private void initialise(Account account) throws IOException, InterruptedException {
        Path draft = home.resolve("data.draft");
        Trees.delete(draft);
        run(account.command(
                binaries.program("initdb"),
                "--pgdata=" + draft,
                "--username=" + RIBWATCH,
                "--pwfile=" + passwordFile,
                "--auth=scram-sha-256",
                "--encoding=UTF8",
                "--locale=C",
                "--no-instructions"));
        run(account.command(
                Path.of("/bin/sh"),
                "-c",
                "echo 'CREATE DATABASE " + RIBWATCH
                        + "' | \"$0\" --single -D \"$1\" -c exit_on_error=on postgres >/dev/null",
                binaries.program("postgres").toString(),
                draft.toString()));
        Files.writeString(draft.resolve("postgresql.conf"), "include '" + SETTINGS + "'\n", StandardOpenOption.APPEND);
        Files.move(draft, data, StandardCopyOption.ATOMIC_MOVE);
    }

    private void run(List<String> command) throws IOException, InterruptedException {
        if (!Child.run(command, home, log)) {
            throw new Failure("the database could not be created; see " + log.file());
        }
    }
}
