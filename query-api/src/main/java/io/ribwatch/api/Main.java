package io.ribwatch.api;

import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.annotations.QuarkusMain;

/** Starts the API. */
@QuarkusMain
public final class Main {
    private Main() {}

    public static void main(String[] args) {
        // The server would refuse a malformed URL without a body. The gate checks URLs instead, and says what is wrong.
        System.setProperty("vertx.disableURIValidation", "true");
        Quarkus.run(args);
    }
}
