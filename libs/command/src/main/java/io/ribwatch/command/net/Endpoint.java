package io.ribwatch.command.net;

import static java.util.Objects.requireNonNullElse;

import io.ribwatch.command.Failure;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A host and a TCP port. An IPv6 host is held without brackets. */
public record Endpoint(String host, int port) {
    public static final String LOOPBACK = "127.0.0.1";
    private static final Pattern FORM = Pattern.compile("(?:\\[([0-9a-fA-F:.]+)]|([\\w.-]+)):(\\d{1,5})");
    private static final int CONNECT_MILLIS = 5000;

    public Endpoint {
        if (port < 1 || port > 0xffff) {
            throw new Failure("port " + port + " is not between 1 and 65535");
        }
    }

    public static Endpoint parse(String text) {
        Matcher form = FORM.matcher(text);
        if (!form.matches()) {
            throw new Failure("'" + text + "' is not HOST:PORT, such as 192.0.2.1:5000 or [2001:db8::1]:5000");
        }
        return new Endpoint(requireNonNullElse(form.group(1), form.group(2)), Integer.parseInt(form.group(3)));
    }

    public static InetAddress resolve(String host) {
        try {
            return InetAddress.getByName(host);
        } catch (UnknownHostException e) {
            throw new Failure("'" + host + "' is neither an IP address nor a known host", e);
        }
    }

    /** Where a client on this machine reaches a server that listens here: a wildcard is no address to connect to. */
    public Endpoint reachable() {
        InetAddress address = resolve(host);
        return new Endpoint(address.isAnyLocalAddress() ? LOOPBACK : address.getHostAddress(), port);
    }

    /** @param from the local address, or null for the system's choice */
    public Socket connect(@Nullable InetAddress from) throws IOException {
        Socket socket = new Socket();
        try {
            if (from != null) {
                socket.bind(new InetSocketAddress(from, 0));
            }
            socket.connect(new InetSocketAddress(host, port), CONNECT_MILLIS);
            return socket;
        } catch (IOException e) {
            socket.close();
            throw e;
        }
    }

    public boolean accepts() {
        try {
            connect(null).close();
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    public URI http() {
        return URI.create("http://" + this);
    }

    @Override
    public String toString() {
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }
}
