package io.ribwatch.api.whois;

import io.quarkus.arc.Arc;

/** Asks the running service without its whois port, which tests leave closed. */
public final class WhoisClient {
    private WhoisClient() {}

    /** The answer on one line, with single spaces. */
    public static String ask(String question) {
        return Arc.container()
                .select(Answers.class)
                .get()
                .to(question)
                .await()
                .indefinitely()
                .toString()
                .replaceAll("\\s+", " ");
    }
}
