package io.ribwatch.schema;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ribwatch.wire.bytes.Digest;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.HexFormat;

/** The text of an API token, and what the table {@code api_token} keeps of it. */
public final class ApiToken {
    public static final String PREFIX = "rbw_";
    /** The API keeps the hashes of all usable tokens in memory. */
    public static final int MAX_USABLE = 10_000;

    private ApiToken() {}

    public static String generate() {
        byte[] secret = new byte[32];
        new SecureRandom().nextBytes(secret);
        return PREFIX + Base64.getUrlEncoder().withoutPadding().encodeToString(secret);
    }

    public static String hash(String token) {
        return HexFormat.of().formatHex(Digest.sha256().digest(token.getBytes(UTF_8)));
    }
}
