package io.ribwatch.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.command.database.DatabaseUrl;
import io.ribwatch.schema.Login;
import io.ribwatch.testing.TestDatabase;
import io.ribwatch.testing.TestPostgres;
import io.vertx.core.Vertx;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.pgclient.PgBuilder;
import io.vertx.pgclient.PgConnectOptions;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The rules, the writer's SQL and the searches against the {@link Model}, on a real PostgreSQL. */
class PostgresModelTest {
    private static Vertx vertx;
    private static Pool writer;
    private static Pool reader;

    @BeforeAll
    static void connect() {
        vertx = Vertx.vertx();
        TestDatabase database = TestPostgres.migrated();
        writer = pool(TestPostgres.as(Login.WRITER, database).url());
        reader = pool(TestPostgres.as(Login.API, database).url());
    }

    private static Pool pool(DatabaseUrl url) {
        PgConnectOptions options =
                PgConnectOptions.fromUri(url.location()).setUser(url.user()).setPassword(url.password());
        return Pool.newInstance(PgBuilder.pool()
                .connectingTo(options.addProperty("jit", "off"))
                .using(vertx)
                .build());
    }

    @AfterAll
    static void disconnect() {
        vertx.close().toCompletionStage().toCompletableFuture().join();
    }

    static IntStream seeds() {
        return IntStream.rangeClosed(1, Integer.getInteger("ribwatch.test.postgres-seeds", 6));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theRibThePastTheHistoryAndAllThatIsDerivedFromThemEqualTheModels(int seed) {
        PostgresRib rib = new PostgresRib(writer, reader, "seed-" + seed, seed * 10);
        Scenario scenario = new Scenario(seed, "seed-" + seed, rib);
        scenario.run(250, () -> checkLastSeen(scenario.model, rib));

        checkChurn(scenario.model, rib);
        List<Instant> times = List.copyOf(scenario.past.keySet());
        Random random = new Random(seed);
        for (int i = 0; i < 8; i++) {
            int from = random.nextInt(times.size() - 1);
            checkDifferences(
                    scenario, rib, times.get(from), times.get(from + 1 + random.nextInt(times.size() - from - 1)));
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void twoCollectorsThatFailInTurnGiveTheRibAndTheHistoryOfOneThatNeverDoes(int seed) {
        String router = "standby-" + seed;
        new StandbyScenario(seed, router, new PostgresRib(writer, reader, router, seed * 10 + 5)).run(300);
    }

    private static void checkLastSeen(Model model, PostgresRib rib) {
        Map<String, Instant> gone = new TreeMap<>(model.lastSeen);
        model.routes()
                .forEach(
                        (name, route) -> gone.remove(name.substring(name.lastIndexOf(' ') + 1) + " " + route.origin()));
        assertThat(rib.lastSeen()).as("last seen").isEqualTo(gone);
    }

    private static void checkChurn(Model model, PostgresRib rib) {
        Map<String, String> expected = new TreeMap<>();
        model.sizes().forEach((table, size) -> {
            Map<Boolean, Long> withdrawals = model.history.entrySet().stream()
                    .filter(route -> route.getKey().startsWith(table + " "))
                    .flatMap(route -> route.getValue().stream())
                    .collect(Collectors.partitioningBy(change -> change.endsWith("null"), Collectors.counting()));
            expected.put(table, withdrawals.get(false) + " " + withdrawals.get(true) + " " + size);
        });
        for (String rollup : List.of("churn_minute", "churn_hour", "churn_day")) {
            assertThat(rib.churn(rollup)).as(rollup).isEqualTo(expected);
        }
    }

    private static void checkDifferences(Scenario scenario, PostgresRib rib, Instant from, Instant to) {
        Map<String, Model.Route> before = scenario.past.get(from).routes();
        Map<String, Model.Route> after = scenario.past.get(to).routes();
        Map<String, String> expected = Stream.concat(before.keySet().stream(), after.keySet().stream())
                .distinct()
                .filter(name -> !Objects.equals(origin(before.get(name)), origin(after.get(name))))
                .collect(Collectors.toMap(
                        name -> name, name -> origin(before.get(name)) + " " + origin(after.get(name))));
        assertThat(rib.differences(from, to)).as("from %s to %s", from, to).isEqualTo(expected);
    }

    private static Long origin(Model.Route route) {
        return route == null ? null : route.origin();
    }
}
