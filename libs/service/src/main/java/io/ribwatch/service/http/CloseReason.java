package io.ribwatch.service.http;

import java.util.Locale;

/** Why a service closes a client's connection. */
enum CloseReason {
    IDLE,
    SLOW_REQUEST,
    NOT_READING,
    TOO_MANY,
    MEMORY;

    String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
