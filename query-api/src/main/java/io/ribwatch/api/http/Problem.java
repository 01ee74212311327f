package io.ribwatch.api.http;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.core.Response;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** An error, as RFC 9457 has it. */
@RegisterForReflection
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Problem(
        String type,
        String title,
        int status,
        String detail,

        @Schema(description = "The parameter at fault.") @Nullable
        String parameter,

        @Schema(description = "The earliest time that is still retained.") @Nullable
        Instant earliest) {
    public static final String MEDIA_TYPE = "application/problem+json";

    /** The {@code Retry-After} of every 503. */
    static final String RETRY_SECONDS = "5";

    static Problem of(int status, String detail, @Nullable Param parameter, @Nullable Instant earliest) {
        Response.Status known = Response.Status.fromStatusCode(status);
        return new Problem(
                "about:blank",
                known == null ? "Error" : known.getReasonPhrase(),
                status,
                detail,
                parameter == null ? null : parameter.toString(),
                earliest);
    }

    static Problem of(int status, String detail) {
        return of(status, detail, null, null);
    }
}
