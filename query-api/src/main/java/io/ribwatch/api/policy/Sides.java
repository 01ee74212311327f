package io.ribwatch.api.policy;

import io.ribwatch.api.http.ProblemException;
import io.ribwatch.rib.PeerId;
import io.ribwatch.ribpostgres.read.Arguments;
import io.ribwatch.ribpostgres.read.Snapshot;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bmp.View;
import io.smallrye.mutiny.Uni;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The two views around a peer's policy. They can be compared only while both are complete. */
record Sides(View pre, View post) {
    private static final String STATES = """
            SELECT t.family, t.view, t.state
            FROM peer p LEFT JOIN rib_table t
                ON t.peer_id = p.id AND t.view IN (:view, :post_view) AND (:family::text IS NULL OR t.family = :family)
            WHERE p.id = :peer_id
            """;

    static Sides of(String direction) {
        return new Sides(View.parse(direction + "-pre"), View.parse(direction + "-post"));
    }

    /** Fails unless the peer has both views, synced, in every chosen family. */
    Uni<Void> require(Snapshot snapshot, String asTyped, PeerId peer, @Nullable Family chosen) {
        Arguments arguments = new Arguments()
                .with("peer_id", peer.value())
                .with("view", pre.toString())
                .with("post_view", post.toString())
                .with("family", Objects.toString(chosen, null));
        return snapshot.rows(STATES, arguments)
                .invoke(rows -> {
                    if (rows.isEmpty()) {
                        throw ProblemException.noSuch("peer", asTyped);
                    }
                    Map<String, Map<String, String>> families = new TreeMap<>();
                    rows.stream()
                            .filter(row -> row.getString("family") != null)
                            .forEach(row -> families.computeIfAbsent(row.getString("family"), family -> new HashMap<>())
                                    .put(row.getString("view"), row.getString("state")));
                    check(families);
                })
                .replaceWithVoid();
    }

    private void check(Map<String, Map<String, String>> families) {
        List<String> obstacles = new ArrayList<>();
        if (families.isEmpty()) {
            obstacles.add(pre + " and " + post + " are not monitored");
        }
        families.forEach((family, states) -> {
            for (View view : List.of(pre, post)) {
                String state = states.get(view.toString());
                if (!"synced".equals(state)) {
                    obstacles.add(view + " of " + family
                            + (state == null ? " is not monitored" : " is " + state + ", not synced"));
                }
            }
        });
        if (!obstacles.isEmpty()) {
            throw ProblemException.conflict(
                    "This peer's policy cannot be told: " + String.join("; ", obstacles)
                            + ". Have the router monitor both views and wait until they are synced, or choose another 'family'.");
        }
    }
}
