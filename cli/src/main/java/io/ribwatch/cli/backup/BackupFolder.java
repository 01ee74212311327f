package io.ribwatch.cli.backup;

import io.ribwatch.command.Failure;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One database's backups in a folder. Files are known by their exact names, and no other is ever touched. */
final class BackupFolder implements AutoCloseable {
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss'Z'").withZone(ZoneOffset.UTC);

    private final Path folder;
    private final String stem;
    private final FileChannel lock;

    /** Keeps other backups of this database out, and removes what a killed one left. */
    BackupFolder(Path folder, String stem) throws IOException {
        this.folder = Files.createDirectories(folder);
        this.stem = stem;
        lock = FileChannel.open(
                folder.resolve("." + stem + ".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (lock.tryLock() == null) {
            lock.close();
            throw new Failure("another backup of this database is being written to " + folder);
        }
        discardDraft();
    }

    /** An empty file that only its owner can read, under a name that is no backup's. */
    Path createDraft() throws IOException {
        return Files.createFile(
                draft(), PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    }

    void discardDraft() throws IOException {
        Files.deleteIfExists(draft());
    }

    /** Gives the draft a backup's name, which is on disk when this returns. */
    Path publish(Instant takenAt) throws IOException {
        Path file = Files.move(draft(), folder.resolve(name(takenAt)), StandardCopyOption.ATOMIC_MOVE);
        try (FileChannel directory = FileChannel.open(folder)) {
            directory.force(true);
        }
        return file;
    }

    /** Goes by the time in the name, which a copy does not change. Returns what it removed. */
    List<Path> prune(Instant takenBefore) throws IOException {
        Pattern own = Pattern.compile(Pattern.quote(stem) + "-\\d{8}T\\d{6}Z\\.dump");
        List<Path> old;
        try (Stream<Path> files = Files.list(folder)) {
            old = files.map(file -> String.valueOf(file.getFileName()))
                    .filter(name -> own.matcher(name).matches() && name.compareTo(name(takenBefore)) < 0)
                    .sorted()
                    .map(folder::resolve)
                    .filter(file -> Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS))
                    .toList();
        }
        for (Path file : old) {
            Files.delete(file);
        }
        return old;
    }

    private String name(Instant takenAt) {
        return stem + "-" + TIME.format(takenAt) + ".dump";
    }

    private Path draft() {
        return folder.resolve("." + stem + ".partial");
    }

    @Override
    public void close() throws IOException {
        try (lock) {
            discardDraft();
        }
    }
}
