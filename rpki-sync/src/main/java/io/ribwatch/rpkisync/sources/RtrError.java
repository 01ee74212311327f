package io.ribwatch.rpkisync.sources;

import java.util.Arrays;

/** The codes of an Error Report: RFC 8210 section 12, and from 9 on those of version 2. */
enum RtrError {
    CORRUPT_DATA(0, "corrupt data"),
    INTERNAL_ERROR(1, "internal error"),
    NO_DATA(2, "it has no data yet"),
    INVALID_REQUEST(3, "invalid request"),
    UNSUPPORTED_VERSION(4, "unsupported protocol version"),
    UNSUPPORTED_PDU_TYPE(5, "unsupported PDU type"),
    UNKNOWN_WITHDRAWAL(6, "withdrawal of an unknown record"),
    DUPLICATE_ANNOUNCEMENT(7, "duplicate announcement"),
    UNEXPECTED_VERSION(8, "unexpected protocol version"),
    ASPA_PROVIDER_LIST(9, "ASPA provider list error"),
    TRANSPORT_FAILURE(10, "transport failure"),
    ORDERING_ERROR(11, "ordering error"),
    CACHE_RESTART(12, "it is restarting"),
    CACHE_SHUTDOWN(13, "it is shutting down");

    final int code;
    private final String words;

    RtrError(int code, String words) {
        this.code = code;
        this.words = words;
    }

    static String describe(int code) {
        return Arrays.stream(values())
                .filter(error -> error.code == code)
                .map(error -> error.words)
                .findFirst()
                .orElse("error " + code);
    }
}
