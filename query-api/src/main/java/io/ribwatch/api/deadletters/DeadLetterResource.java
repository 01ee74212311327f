package io.ribwatch.api.deadletters;

import io.ribwatch.api.http.Cursor;
import io.ribwatch.api.http.Page;
import io.ribwatch.api.http.ProblemException;
import io.ribwatch.api.http.Query;
import io.ribwatch.api.http.Values;
import io.ribwatch.service.Cluster;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path("/api/v1/dead-letters")
@Tag(name = "System")
public final class DeadLetterResource {
    private final LatestLetters latest;
    private final Cluster cluster;

    DeadLetterResource(LatestLetters latest, Cluster cluster) {
        this.latest = latest;
        this.cluster = cluster;
    }

    @GET
    @Operation(summary = "Input that could not be used", description = "The latest, newest first, each with its cause.")
    public Uni<Page<Letter>> listDeadLetters(@Context Query query) {
        long before = query.cursor(cursor -> Values.number(cursor.text(0), 0, Long.MAX_VALUE))
                .orElse(Long.MAX_VALUE);
        List<Letter> letters = latest.before(before, query.rows());
        Optional<String> problem = cluster.problem();
        if (letters.isEmpty() && problem.isPresent()) {
            throw ProblemException.unavailable("Dead letters cannot be read. " + problem.get());
        }
        return Uni.createFrom().item(query.page(letters, letter -> Cursor.of(letter.offset())));
    }
}
