package io.ribwatch.system.guards;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.system.stack.OwnStack;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Client;
import io.ribwatch.testing.Follower;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.update.UpdateWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.net.http.HttpResponse.BodySubscribers;
import java.nio.ByteBuffer;
import java.sql.Connection;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The packaged API, with the heap that the launcher gives it, among clients that ask for much and clients that stall. */
@OwnStack
class ApiClientsIT {
    private static final BmpWriter PEER = BmpWriter.peer("198.51.100.1", 64501);
    private static final String PAGE = "/api/v1/routes?router=tagged&limit=10000";
    private static final String SMALL = "/routes?router=tagged&limit=100";
    private static final int HUGE_ROUTES = 750;

    private static final List<Router> routers = new ArrayList<>();
    private static TestStack stack;
    private static Api api;
    private static long pid;
    private final List<Socket> sockets = new ArrayList<>();

    @BeforeAll
    static void start() throws Exception {
        stack = TestStack.partial(
                "api-clients",
                Map.of(
                        "RIBWATCH_HTTP_REQUEST_TIMEOUT", "8s",
                        "RIBWATCH_HTTP_SEND_TIMEOUT", "6s",
                        "RIBWATCH_HTTP_IDLE_TIMEOUT", "8s",
                        "RIBWATCH_API_STATEMENT_TIMEOUT", "4m"));
        api = stack.api;
        pid = stack.process("query-api").pid();
        dump("tagged", 10_000, 2, 100);
        dump("long-paths", 10_000, 255, 1);
        dump("huge", 0, 2, 1);
    }

    private static void dump(String name, int routes, int asns, int communities) throws IOException {
        Router router = stack.router(name).up(PEER);
        routers.add(router);
        announce(router, routes, asns, communities).endOfRib(PEER);
        api.awaitTables(name, "198.51.100.1 in-pre ipv4-unicast synced " + routes);
    }

    private static Router announce(Router router, int routes, int asns, int communities) throws IOException {
        ByteBuffer values = ByteBuffer.allocate(4 * communities);
        IntStream.range(0, communities)
                .forEach(n -> values.putShort((short) 64501).putShort((short) (10_000 + n)));
        for (int block = 0; block < routes / 250; block++) {
            String start = "10." + block + ".";
            router.send(PEER.monitor(UpdateWriter.path(LongStream.range(4_200_000_000L, 4_200_000_000L + asns)
                            .toArray())
                    .attribute(0xc0, 8, values.array())
                    .announce(
                            "192.0.2.1",
                            IntStream.range(0, 250)
                                    .mapToObj(n -> start + n + ".0/24")
                                    .toArray(String[]::new))
                    .toBytes()));
        }
        return router;
    }

    @AfterEach
    void theApiHasLivedAndHoldsNothing() throws IOException {
        for (Socket socket : sockets) {
            socket.close();
        }
        assertThat(stack.process("query-api").pid()).isEqualTo(pid);
        Wait.until(
                () -> assertThat(api.metric("ribwatch_api_memory_held_bytes")).isZero());
        assertThat(stack.log("query-api")).doesNotContain("OutOfMemory", "ERROR");
    }

    @AfterAll
    static void stop() throws IOException {
        for (Router router : routers) {
            router.close();
        }
        stack.close();
    }

    /** The body is kept only if the answer is a refusal. */
    private static CompletableFuture<HttpResponse<String>> ask(HttpRequest.Builder request) {
        return Client.HTTP.sendAsync(
                request.timeout(Duration.ofMinutes(4)).build(),
                head -> head.statusCode() == 200 ? BodySubscribers.replacing("") : BodySubscribers.ofString(UTF_8));
    }

    private static void assertServedOrToldToRetry(List<CompletableFuture<HttpResponse<String>>> asked) {
        List<HttpResponse<String>> answers =
                asked.stream().map(CompletableFuture::join).toList();
        assertThat(answers).anyMatch(answer -> answer.statusCode() == 200);
        answers.stream().filter(answer -> answer.statusCode() != 200).forEach(answer -> {
            assertThat(answer.statusCode()).as(answer.body()).isEqualTo(503);
            assertThat(answer.headers().firstValue("Retry-After")).contains("5");
            assertThat(Api.json(answer.body()).get("detail").asText()).startsWith("Other requests hold the memory");
        });
    }

    @Test
    void manyLargePagesAtOnceAreServedOrRefusedAndSmallOnesAreServed() {
        List<CompletableFuture<HttpResponse<String>>> asked =
                Stream.generate(() -> ask(api.request(PAGE))).limit(20).toList();
        assertThat(api.get(SMALL).get("items")).hasSize(100);
        assertServedOrToldToRetry(asked);

        JsonNode alone = api.get("/routes?router=long-paths&limit=10000");
        assertThat(alone.get("items")).hasSize(10_000);
        assertThat(alone.at("/items/9999/as_path")).hasSize(255);
        assertThat(alone.get("next").isNull()).isTrue();
    }

    @Test
    void manyLargeBodiesAtOnceAreServedOrRefused() {
        StringBuilder file = new StringBuilder("neighbors:\n");
        IntStream.range(0, 20_000)
                .forEach(n -> file.append("  - {asn: " + (100_000 + n) + ", name: neighbour-" + n
                        + ", role: customer, tags: {a: b, c: d, e: f, g: h}}\n"));
        HttpRequest.BodyPublisher body = HttpRequest.BodyPublishers.ofString(file.toString());
        assertServedOrToldToRetry(
                Stream.generate(() -> ask(api.request("/api/v1/network").PUT(body)))
                        .limit(4)
                        .toList());
        assertThat(api.send(api.request("/api/v1/silences").POST(body)).body()).contains("413", "at most 1048576");
        assertThat(api.send(api.request("/api/v1/network").PUT(HttpRequest.BodyPublishers.ofString("{}")))
                        .statusCode())
                .isEqualTo(200);
    }

    @Test
    void routesTooLargeForOnePageStillComeInEveryOtherWay() throws Exception {
        try (Follower stream = new Follower(api, "router=huge&prefix=10.0.0.0/19&match=covered")) {
            announce(routers.get(2), HUGE_ROUTES, 2, 15_000);
            api.awaitTables("huge", "198.51.100.1 in-pre ipv4-unicast synced " + HUGE_ROUTES);
            Wait.until(() -> assertThat(stream.of("route").size() == 32
                            || !stream.of("dropped").isEmpty())
                    .isTrue());
            assertThat(stream.of("route").get(0).at("/after/communities")).hasSize(15_000);
        }
        for (String list : List.of("/routes", "/history")) {
            assertThat(api.expect(503, list + "?router=huge&limit=1000")
                            .get("detail")
                            .asText())
                    .contains("needs more memory", "lower limit");
        }
        assertThat(api.get("/routes?router=huge&limit=5").at("/items/4/communities"))
                .hasSize(15_000);

        try (Stream<String> lines = Client.HTTP
                .send(api.request("/api/v1/routes?router=huge&format=jsonl").build(), BodyHandlers.ofLines())
                .body()) {
            assertThat(lines.map(line -> Api.json(line).get("prefix").asText()).toList())
                    .doesNotHaveDuplicates()
                    .hasSize(HUGE_ROUTES);
        }
        String mrt = "/api/v1/routers/" + api.router("huge").get("id") + "/mrt";
        try (InputStream dump = Client.HTTP
                .send(api.request(mrt).build(), BodyHandlers.ofInputStream())
                .body()) {
            assertThat(dump.transferTo(OutputStream.nullOutputStream()) / 60_000)
                    .isEqualTo(HUGE_ROUTES);
        }
        assertThat(new String(
                        connect(stack.whoisPort, "10.0.0.1\r\n")
                                .getInputStream()
                                .readAllBytes(),
                        UTF_8))
                .contains("huge", "64501:24999")
                .doesNotContain("INCOMPLETE");
    }

    @Test
    void clientsThatDoNotReadAreClosed() throws IOException {
        for (int i = 0; i < 42; i++) {
            connect(api.port(), get(PAGE));
        }
        Wait.until(() -> assertThat(api.metric("ribwatch_api_memory_waiting")).isPositive());
        assertThat(api.get(SMALL).get("items")).hasSize(100);
        assertThat(api.metric("ribwatch_http_unsent_bytes")).isLessThan(42 * 65_536);
        Wait.until(() -> assertThat(api.metric("ribwatch_http_closed_total{reason=\"not-reading\""))
                .isPositive());
    }

    @Test
    void idleAndHalfSentRequestsAreClosedWhileSlowWorkGoesOn() throws Exception {
        try (Connection lock = stack.database().url().connect();
                Statement statement = lock.createStatement();
                Follower quiet = new Follower(api, "router=tagged")) {
            lock.setAutoCommit(false);
            statement.execute("LOCK TABLE silence");
            CompletableFuture<HttpResponse<String>> slowQuery = ask(api.request("/api/v1/silences"));
            InputStream export = connect(
                            api.port(), get("/api/v1/routes?router=tagged&format=csv", "Connection: close"))
                    .getInputStream();
            ByteArrayOutputStream exported = new ByteArrayOutputStream();
            exported.write(export.readNBytes(1));

            List<String> starts = List.of(
                    "",
                    "GET /q/health HTTP/1.1\r\nHost: loc",
                    get("/q/health/live"),
                    "POST /api/v1/silences HTTP/1.1\r\nHost: localhost\r\nContent-Length: 100\r\n\r\n{");
            List<Socket> stalled = new ArrayList<>();
            for (int i = 0; i < 400; i++) {
                stalled.add(connect(api.port(), starts.get(i % starts.size())));
            }
            for (String service : List.of("collector", "rib-writer")) {
                stalled.add(
                        connect(URI.create(stack.published(service + ".url")).getPort(), starts.get(1)));
            }
            CompletableFuture<Void> closed =
                    CompletableFuture.runAsync(() -> stalled.forEach(ApiClientsIT::awaitClosed));
            while (!closed.isDone()) {
                exported.write(export.readNBytes(2048));
                Thread.sleep(100);
            }
            closed.join();

            export.transferTo(exported);
            assertThat(exported.toString(UTF_8)).contains("10.39.249.0/24").endsWith("\r\n0\r\n\r\n");
            assertThat(slowQuery).isNotDone();
            lock.rollback();
            assertThat(slowQuery.join().statusCode()).isEqualTo(200);
            routers.get(0).announce(PEER, 64999, "11.0.0.0/24");
            quiet.awaitRoutes("announce 11.0.0.0/24");
        }
    }

    @Test
    void aBodyOfAMebibyteIsTaken() {
        String silence = "{\"matchers\": {\"router\": \"none\"}, \"duration\": \"1m\", \"comment\": \"padded\"}";
        String body = " ".repeat((1 << 20) - silence.length()) + silence;
        HttpResponse<String> answer = api.send(api.request("/api/v1/silences")
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(body)));
        assertThat(answer.statusCode()).as(answer.body()).isEqualTo(201);
    }

    @Test
    void http2IsServedAndHasTheSameTimeouts() throws Exception {
        try (Connection lock = stack.database().url().connect();
                Statement statement = lock.createStatement();
                Http2Client patient = new Http2Client(api.port());
                Http2Client idle = new Http2Client(api.port());
                Http2Client deaf = new Http2Client(api.port());
                Http2Client halfSent = new Http2Client(api.port())) {
            lock.setAutoCommit(false);
            statement.execute("LOCK TABLE silence");
            CompletableFuture<String> slowQuery = patient.get("/api/v1/silences");
            assertThat(Api.json(patient.get("/api/v1" + SMALL).join()).get("items"))
                    .hasSize(100);
            assertThat(patient.get("/api/v1/routes?router=tagged&format=csv").join())
                    .contains("10.39.249.0/24");
            assertThat(idle.get("/q/health/live").join()).contains("UP");
            deaf.getWithoutReading("/api/v1/routes?router=tagged&limit=1000");
            halfSent.postWithoutEnd("/api/v1/silences", "{");

            Wait.until(() -> assertThat(List.of(idle, deaf, halfSent)).allMatch(Http2Client::isClosed));
            assertThat(slowQuery).isNotDone();
            lock.rollback();
            assertThat(Api.json(slowQuery.join()).get("items").isArray()).isTrue();
        }
    }

    @Test
    void aClientThatOffersHttp2StaysOnHttp1() throws IOException {
        Socket socket = connect(
                api.port(),
                get("/q/health/live", "Connection: Upgrade, HTTP2-Settings", "Upgrade: h2c", "HTTP2-Settings: "));
        assertThat(new String(socket.getInputStream().readNBytes(12), UTF_8)).isEqualTo("HTTP/1.1 200");
    }

    private static String get(String path, String... headers) {
        return "GET " + path + " HTTP/1.1\r\nHost: localhost\r\n"
                + String.join(
                        "", Stream.of(headers).map(header -> header + "\r\n").toList()) + "\r\n";
    }

    private Socket connect(int port, String text) throws IOException {
        Socket socket = new Socket();
        sockets.add(socket);
        socket.setReceiveBufferSize(8192);
        socket.setSoTimeout(120_000);
        socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
        socket.getOutputStream().write(text.getBytes(UTF_8));
        return socket;
    }

    private static void awaitClosed(Socket socket) {
        try {
            socket.getInputStream().transferTo(OutputStream.nullOutputStream());
        } catch (SocketException reset) {
            assertThat(reset).hasMessageContaining("reset");
        } catch (IOException e) {
            throw new AssertionError("the connection stayed open", e);
        }
    }
}
