package io.ribwatch.alertfile;

import io.ribwatch.yaml.Value;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * Where notifications go. Its URLs and its secret are never shown, not even in an error.
 *
 * @param secret the key of a webhook's signature in base64, PagerDuty's routing key, or the SMTP password
 */
public record Receiver(String name, Type type, List<URI> urls, String secret, Mail mail) {
    private static final String PAGERDUTY = "https://events.pagerduty.com/v2/enqueue";
    private static final List<String> KEYS =
            List.of("name", "type", "url", "secret", "routing_key", "from", "to", "username", "password", "tls");

    public enum Type {
        WEBHOOK,
        SLACK,
        PAGERDUTY,
        ALERTMANAGER,
        EMAIL;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Empty for other types. */
    public record Mail(String from, List<String> to, String username, boolean tls) {}

    static Receiver read(Value value) {
        Value.Fields all = value.fields(KEYS);
        Type type = Type.valueOf(all.required("type")
                .oneOf(Stream.of(Type.values()).map(Type::toString).toList())
                .toUpperCase(Locale.ROOT));
        List<String> keys = new ArrayList<>(List.of("name", "type", "url"));
        keys.addAll(
                switch (type) {
                    case WEBHOOK -> List.of("secret");
                    case PAGERDUTY -> List.of("routing_key");
                    case EMAIL -> List.of("from", "to", "username", "password", "tls");
                    case SLACK, ALERTMANAGER -> List.of();
                });
        Value.Fields fields = value.fields(keys);
        String name = fields.required("name").text();
        if (!name.matches("\\P{Cntrl}{1,100}")) {
            throw fields.required("name").fault("a receiver's name must have 1 to 100 characters on one line");
        }
        List<URI> urls = type == Type.PAGERDUTY && fields.optional("url").isEmpty()
                ? List.of(URI.create(PAGERDUTY))
                : fields.required("url").items().stream()
                        .map(url -> url(url, type == Type.EMAIL ? "smtp" : "http"))
                        .toList();
        if (urls.isEmpty() || (urls.size() > 1 && type != Type.ALERTMANAGER) || urls.size() > 10) {
            throw fields.required("url").fault("a receiver has one URL, or an Alertmanager up to 10");
        }
        String secret = switch (type) {
            case WEBHOOK -> fields.optional("secret").map(Receiver::signingKey).orElse("");
            case PAGERDUTY -> fields.required("routing_key").text();
            default -> fields.text("password");
        };
        return new Receiver(
                name, type, urls, secret, type == Type.EMAIL ? mail(fields) : new Mail("", List.of(), "", false));
    }

    static URI url(Value value, String scheme) {
        String cause = "the URL must be like " + scheme + "://HOST/ or " + scheme
                + "s://HOST/, with special characters percent-encoded";
        try {
            URI url = new URI(value.text());
            if (url.getHost() == null
                    || url.getPort() > 65535
                    || !String.valueOf(url.getScheme()).matches("(?i)" + scheme + "s?")) {
                throw value.fault(cause);
            }
            return url;
        } catch (URISyntaxException e) {
            throw value.fault(cause);
        }
    }

    /** Standard Webhooks: base64, usually after {@code whsec_}. */
    private static String signingKey(Value value) {
        String key = value.text().replaceFirst("^whsec_", "");
        try {
            return Base64.getEncoder().encodeToString(Base64.getDecoder().decode(key));
        } catch (IllegalArgumentException e) {
            throw value.fault(
                    "the secret must be whsec_ and base64; make one with: echo whsec_$(openssl rand -base64 24)");
        }
    }

    private static Mail mail(Value.Fields fields) {
        List<String> to = fields.required("to").words(Receiver::address);
        if (to.isEmpty()) {
            throw fields.required("to").fault("'to' has no address");
        }
        return new Mail(
                fields.required("from").parse(Receiver::address),
                to,
                fields.text("username"),
                fields.optional("tls").map(Value::flag).orElse(true));
    }

    private static String address(String text) {
        if (!text.matches("[\\w.+=%-]+@[\\w.-]+")) {
            throw new IllegalArgumentException("'" + text + "' is not an address like noc@example.net");
        }
        return text;
    }

    @Override
    public String toString() {
        return name + " (" + type + ")";
    }
}
