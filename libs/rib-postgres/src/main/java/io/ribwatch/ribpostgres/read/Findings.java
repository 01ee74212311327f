package io.ribwatch.ribpostgres.read;

import io.smallrye.mutiny.Uni;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a search has found.
 *
 * @param stoppedAt set if its {@link Effort} was spent before it had as many items as were asked for. Nothing else is to be found
 *     up to this place, and a search that begins after it goes on with the rest
 */
public record Findings<T, P>(List<T> items, @Nullable P stoppedAt) {
    static <T, P> Uni<Findings<T, P>> none() {
        return Uni.createFrom().item(new Findings<>(List.of(), null));
    }

    public <U> Findings<U, P> map(Function<T, U> item) {
        return new Findings<>(items.stream().map(item).toList(), stoppedAt);
    }
}
