package io.ribwatch.system.alerts;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;

/** Enough of SMTP, on loopback, to take mail for every address but {@code gone@example.net}. */
final class MailServer implements AutoCloseable {
    final List<String> mails = new CopyOnWriteArrayList<>();
    private final ServerSocket listener = new ServerSocket(0, 5, InetAddress.getLoopbackAddress());

    MailServer() throws IOException {
        Thread thread = new Thread(this::serve, "smtp");
        thread.setDaemon(true);
        thread.start();
    }

    String url() {
        return "smtp://127.0.0.1:" + listener.getLocalPort();
    }

    private void serve() {
        while (!listener.isClosed()) {
            try (Socket client = listener.accept()) {
                converse(
                        new BufferedReader(new InputStreamReader(client.getInputStream(), UTF_8)),
                        client.getOutputStream());
            } catch (IOException ended) {
                // The client has left, or the listener is closed.
            }
        }
    }

    private void converse(BufferedReader in, OutputStream out) throws IOException {
        out.write("220 test\r\n".getBytes(UTF_8));
        for (String line = in.readLine(); line != null && !line.equals("QUIT"); line = in.readLine()) {
            if (line.equals("DATA")) {
                out.write("354 go on\r\n".getBytes(UTF_8));
                mails.add(in.lines()
                        .takeWhile(text -> !text.equals("."))
                        .collect(Collectors.joining("\n"))
                        .replace("=\n", ""));
            }
            out.write((line.contains("gone@") ? "550 no such user\r\n" : "250 ok\r\n").getBytes(UTF_8));
        }
        out.write("221 bye\r\n".getBytes(UTF_8));
    }

    @Override
    public void close() throws IOException {
        listener.close();
    }
}
