package io.ribwatch.api.whois;

import io.quarkus.arc.Arc;
import io.ribwatch.ribpostgres.read.Allowance;

/** Asks the running service without its whois port, which tests leave closed. */
public final class WhoisClient {
    private WhoisClient() {}

    /** The answer on one line, with single spaces. */
    public static String ask(String question) {
        return Arc.container()
                .select(Answers.class)
                .get()
                .to(question, Allowance.unlimited())
                .await()
                .indefinitely()
                .toString()
                .replaceAll("\\s+", " ");
    }
}
