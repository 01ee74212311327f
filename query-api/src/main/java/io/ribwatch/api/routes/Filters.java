package io.ribwatch.api.routes;

import io.ribwatch.api.http.Param;
import io.ribwatch.api.http.Query;
import io.ribwatch.api.http.Times;
import io.ribwatch.rib.query.PrefixMatch;
import io.ribwatch.rib.query.RouteQuery;
import io.ribwatch.rib.query.TableFilter;
import io.ribwatch.routefilter.Parameters;
import io.ribwatch.routefilter.RouteFilters;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Reads the filters that lists and the stream share. One that an operation does not take lets everything pass. */
public final class Filters {
    private Filters() {}

    public static RouteQuery routes(Query query) {
        return RouteFilters.routes(
                parameters(query), query.orNull(Param.AT, text -> Times.parsePast(text, Times.now())));
    }

    public static PrefixMatch prefixes(Query query) {
        return RouteFilters.prefixes(parameters(query));
    }

    public static TableFilter tables(Query query) {
        return RouteFilters.tables(parameters(query));
    }

    private static Parameters parameters(Query query) {
        return new Parameters() {
            @Override
            public <T> Optional<T> optional(String name, Function<String, T> parser) {
                return Stream.of(Param.values())
                        .filter(param -> param.name().equalsIgnoreCase(name))
                        .findFirst()
                        .flatMap(param -> query.optional(param, parser));
            }
        };
    }
}
