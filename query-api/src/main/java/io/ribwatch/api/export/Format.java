package io.ribwatch.api.export;

import io.ribwatch.api.http.ProblemException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The forms in which a whole list can be had. */
public enum Format {
    CSV("csv", "text/csv"),
    JSONL("jsonl", "application/jsonl");

    public static final String PARAMETER = "format";

    public final String extension;
    public final String mediaType;

    Format(String extension, String mediaType) {
        this.extension = extension;
        this.mediaType = mediaType;
    }

    /** Empty for {@code json}. */
    static Optional<Format> named(String name) {
        return switch (name.toLowerCase(Locale.ROOT)) {
            case "csv" -> Optional.of(CSV);
            case "jsonl" -> Optional.of(JSONL);
            case "json" -> Optional.empty();
            default ->
                throw ProblemException.badParameter(
                        PARAMETER, "'" + name + "' is not one of json, csv, jsonl. Example: format=csv");
        };
    }

    /** Empty if pages of JSON are preferred. The types are in order of preference. */
    static Optional<Format> accepted(List<String> types) {
        for (String type : types) {
            switch (type.toLowerCase(Locale.ROOT)) {
                case "text/csv" -> {
                    return Optional.of(CSV);
                }
                case "application/jsonl", "application/x-ndjson" -> {
                    return Optional.of(JSONL);
                }
                case "application/json", "application/*", "*/*" -> {
                    return Optional.empty();
                }
                default -> {}
            }
        }
        return Optional.empty();
    }
}
