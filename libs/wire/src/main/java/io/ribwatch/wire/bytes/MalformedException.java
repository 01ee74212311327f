package io.ribwatch.wire.bytes;

/** Bytes that break their format. The message names the cause in words fit for an operator. */
public final class MalformedException extends Exception {
    public MalformedException(String cause) {
        // No stack trace: guessing ADD-PATH and AS width throws on the hot path.
        super(cause, null, false, false);
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
