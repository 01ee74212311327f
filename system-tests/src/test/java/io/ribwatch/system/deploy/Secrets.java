package io.ribwatch.system.deploy;

import io.ribwatch.system.stack.Programs;
import io.ribwatch.testing.Needs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Runs {@code deploy/make-secrets}. */
final class Secrets {
    static final String HOST = "ribwatch.example.net";

    private Secrets() {}

    static Path make(Path folder) throws IOException, InterruptedException {
        Programs.run(command(folder, HOST));
        return folder;
    }

    static List<String> command(Path folder, String host) {
        Needs.program("openssl");
        return List.of(Manifests.DEPLOY.resolve("make-secrets").toString(), folder.toString(), host);
    }
}
