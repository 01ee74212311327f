package io.ribwatch.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;

/** Sends requests with fixed headers, given as names and values in turn. */
public record Client(int port, List<String> headers) {
    public static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    public static Client of(Api api, String... headers) {
        return new Client(api.port(), List.of(headers));
    }

    public static Client bearer(Api api, String token) {
        return of(api, "Authorization", "Bearer " + token);
    }

    public HttpRequest request(String method, String path) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
                .method(method, HttpRequest.BodyPublishers.noBody())
                .timeout(Duration.ofMinutes(1));
        for (int i = 0; i < headers.size(); i += 2) {
            request.header(headers.get(i), headers.get(i + 1));
        }
        return request.build();
    }

    public HttpResponse<String> get(String path) throws IOException, InterruptedException {
        return HTTP.send(request("GET", path), HttpResponse.BodyHandlers.ofString());
    }

    /** Does not wait for the body, which a stream never ends. */
    public int status(String method, String path) throws IOException, InterruptedException {
        HttpResponse<InputStream> response =
                HTTP.send(request(method, path), HttpResponse.BodyHandlers.ofInputStream());
        response.body().close();
        return response.statusCode();
    }

    public String whoami() throws IOException, InterruptedException {
        HttpResponse<String> answer = get("/api/v1/whoami");
        return answer.statusCode() == 200
                ? Api.line(Api.json(answer.body()), "name", "role", "via")
                : Integer.toString(answer.statusCode());
    }

    /** For what the JDK's client will not send. The socket takes little until it is read. */
    public Socket raw(String from, String target, String host) throws IOException {
        Socket socket = new Socket();
        socket.setReceiveBufferSize(4096);
        socket.setSoTimeout(120_000);
        socket.bind(new InetSocketAddress(InetAddress.getAllByName(from)[0], 0));
        socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
        StringBuilder head =
                new StringBuilder("GET " + target + " HTTP/1.1\r\nHost: " + host + "\r\nConnection: close\r\n");
        for (int i = 0; i < headers.size(); i += 2) {
            head.append(headers.get(i)).append(": ").append(headers.get(i + 1)).append("\r\n");
        }
        socket.getOutputStream().write((head + "\r\n").getBytes(UTF_8));
        return socket;
    }

    public String exchange(String from, String target, String host) throws IOException {
        try (Socket socket = raw(from, target, host)) {
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }
}
