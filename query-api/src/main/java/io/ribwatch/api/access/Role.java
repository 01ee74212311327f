package io.ribwatch.api.access;

import com.fasterxml.jackson.annotation.JsonProperty;

/** What a caller may do. */
public enum Role {
    @JsonProperty("viewer")
    VIEWER,
    @JsonProperty("operator")
    OPERATOR
}
