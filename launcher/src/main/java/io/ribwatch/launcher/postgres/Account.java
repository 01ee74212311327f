package io.ribwatch.launcher.postgres;

import io.ribwatch.command.Failure;
import io.ribwatch.command.folder.Trees;
import io.ribwatch.launcher.process.Child;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Who PostgreSQL runs as. It refuses to run as root.
 *
 * @param prefix what goes before a command to run it so
 */
record Account(List<String> prefix) {
    private static final int ROOT = 0;
    private static final int NOBODY = 65534;

    /** Finds an account that can use {@code home}, and makes it the owner of everything in there. */
    static Account takeOver(Path home, OutputStream log) throws IOException, InterruptedException {
        if (new com.sun.security.auth.module.UnixSystem().getUid() != ROOT) {
            return new Account(List.of());
        }
        // In a user namespace with no mapping, root appears as nobody and still owns root's files.
        Account disguised = new Account(List.of("unshare", "-U"));
        if (disguised.canUse(home, ROOT, log)) {
            return disguised;
        }
        Account nobody = new Account(List.of("setpriv", "--reuid=" + NOBODY, "--regid=" + NOBODY, "--clear-groups"));
        if (nobody.canUse(home, NOBODY, log)) {
            return nobody;
        }
        throw new Failure(
                "PostgreSQL does not run as root, and neither 'unshare -U' nor 'setpriv' gives it another user that can reach "
                        + home
                        + "; run as an ordinary user, choose a --data that everyone can reach, or use --database-url");
    }

    List<String> command(Path program, String... arguments) {
        List<String> command = new ArrayList<>(prefix);
        command.add(program.toString());
        command.addAll(List.of(arguments));
        return command;
    }

    private boolean canUse(Path home, int owner, OutputStream log) throws IOException, InterruptedException {
        if (!Child.run(command(Path.of("true")), home, log)) {
            return false;
        }
        Trees.giveTo(home, owner);
        return Child.run(command(Path.of("test"), "-w", home.toString()), home, log);
    }
}
