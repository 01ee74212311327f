package io.ribwatch.api.http;

import java.time.Instant;

/** Ends a request with a {@link Problem}. */
public final class ProblemException extends RuntimeException {
    private final Problem problem;

    private ProblemException(Problem problem) {
        super(problem.detail(), null, false, false);
        this.problem = problem;
    }

    public static ProblemException of(int status, String detail) {
        return new ProblemException(Problem.of(status, detail));
    }

    /** For a parameter that a layer before the resources reads. */
    public static ProblemException badParameter(String name, String reason) {
        return new ProblemException(
                new Problem("about:blank", "Bad Request", 400, "Bad parameter '" + name + "': " + reason, name, null));
    }

    public static ProblemException badRequest(String detail) {
        return new ProblemException(Problem.of(400, detail));
    }

    public static ProblemException badParameter(Param param, String reason) {
        String example = param.example.isEmpty() ? "" : " Example: " + param + "=" + param.example;
        return new ProblemException(
                Problem.of(400, "Bad parameter '" + param + "': " + reason + "." + example, param, null));
    }

    public static ProblemException notRetained(Param param, Instant earliest) {
        return new ProblemException(Problem.of(
                400,
                "'" + param + "' is before the data that is retained. The earliest time available is "
                        + Times.format(earliest) + ".",
                param,
                earliest));
    }

    public static ProblemException noSuch(String kind, String id) {
        return new ProblemException(Problem.of(
                404, "There is no " + kind + " with the ID '" + id + "'. /api/v1/" + kind + "s lists them."));
    }

    public static ProblemException conflict(String detail) {
        return new ProblemException(Problem.of(409, detail));
    }

    public static ProblemException unavailable(String detail) {
        return new ProblemException(Problem.of(503, detail));
    }

    public static ProblemException tooSlow(String detail) {
        return new ProblemException(Problem.of(504, detail));
    }

    public Problem problem() {
        return problem;
    }
}
