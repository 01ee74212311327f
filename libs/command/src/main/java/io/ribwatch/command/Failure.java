package io.ribwatch.command;

import static java.util.Objects.requireNonNullElse;

import io.ribwatch.settings.Causes;
import java.io.EOFException;
import java.net.UnknownHostException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import javax.net.ssl.SSLException;
import org.apache.kafka.common.KafkaException;

/** Ends a command with one line that says what was wrong, and no stack trace. */
public class Failure extends RuntimeException {
    public Failure(String message) {
        super(message);
    }

    public Failure(String what, Throwable cause) {
        super(what + ": " + describe(cause), cause);
    }

    /** One line. The JDK's own message for a file or host error is only the name. */
    public static String describe(Throwable cause) {
        // The clients of Kafka and PostgreSQL keep a failed handshake's reason in a cause.
        String message = (cause instanceof KafkaException || cause.getCause() instanceof SSLException
                        ? Causes.of(cause)
                        : requireNonNullElse(
                                cause.getMessage(), cause.getClass().getSimpleName()))
                .strip()
                .replaceAll("\\s*\\R\\s*", " ");
        if (cause instanceof NoSuchFileException) {
            return message + " does not exist";
        } else if (cause instanceof AccessDeniedException) {
            return "no permission for " + message;
        } else if (cause instanceof FileAlreadyExistsException) {
            return "the file " + message + " is in the way";
        } else if (cause instanceof EOFException && cause.getMessage() == null) {
            return "it is cut off";
        } else if (cause instanceof UnknownHostException) {
            return "unknown host " + message;
        }
        return message;
    }
}
