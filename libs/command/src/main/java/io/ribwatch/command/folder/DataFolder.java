package io.ribwatch.command.folder;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.ribwatch.command.Failure;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;

/** The folder that holds a stack's state. Its {@code run} folder tells other commands where the stack listens. */
public record DataFolder(Path path) {
    public static final String DEFAULT = ".ribwatch";
    public static final String DATABASE_URL = "database.url";
    public static final String KAFKA_ADDRESS = "kafka.address";
    public static final String BMP_ADDRESS = "bmp.address";

    /** Creates what is missing. The path is the real one, so that a folder has one name whatever link leads to it. */
    public static DataFolder create(Path path) {
        try {
            Files.createDirectories(path.resolve("run"));
            DataFolder folder = new DataFolder(path.toRealPath());
            folder.privateFolder("logs");
            return folder;
        } catch (IOException e) {
            throw new Failure("cannot use " + path + " as the data folder", e);
        }
    }

    /** A folder within this one. If it is new, only its owner can enter it. */
    public Path privateFolder(String name) throws IOException {
        return Files.createDirectories(
                path.resolve(name), PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
    }

    /** The folder is this process's until the channel closes, which the system does when the process dies. */
    public FileChannel lock() throws IOException {
        FileChannel channel =
                FileChannel.open(path.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (channel.tryLock() == null) {
            channel.close();
            throw new Failure("the data folder " + path
                    + " is already in use by another 'ribwatch up'; stop that one, or choose another with --data");
        }
        return channel;
    }

    public RotatingLog log(String name) {
        return new RotatingLog(logs().resolve(name + ".log"), RotatingLog.MAX_BYTES);
    }

    public Path logs() {
        return path.resolve("logs");
    }

    /** Writes one line to {@code run/name}. */
    public void publish(String name, String value) throws IOException {
        write(run(name), value, "rw-r--r--");
    }

    public void publishSecret(String name, String value) throws IOException {
        write(run(name), value, "rw-------");
    }

    public void withdraw(String name) throws IOException {
        Files.deleteIfExists(run(name));
    }

    /** Removes the pids, addresses and URLs of a stack that no longer runs. */
    public void withdrawAll() throws IOException {
        try (DirectoryStream<Path> files = Files.newDirectoryStream(path.resolve("run"), "*.{pid,address,url}")) {
            for (Path file : files) {
                Files.delete(file);
            }
        }
    }

    /** Reads what the running stack has published. */
    public String published(String name) throws IOException {
        if (!Files.exists(run(name))) {
            throw new Failure("no stack is running in " + path
                    + "; start one with 'ribwatch up', or name its folder with --data");
        }
        return Files.readString(run(name)).strip();
    }

    /** A reader sees the whole file or none, and never with wider permissions. */
    public static void write(Path file, String line, String permissions) throws IOException {
        Path draft = Files.createTempFile(requireNonNull(file.getParent()), ".", ".draft");
        try (FileOutputStream out = new FileOutputStream(draft.toFile())) {
            out.write((line + "\n").getBytes(UTF_8));
            out.getFD().sync();
        }
        Files.setPosixFilePermissions(draft, PosixFilePermissions.fromString(permissions));
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    }

    private Path run(String name) {
        return path.resolve("run").resolve(name);
    }
}
