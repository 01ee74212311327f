package io.ribwatch.api.whois;

import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The text of a whois answer. No value can start a line of its own or steer a terminal. */
final class Reply {
    private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

    private final StringBuilder text = new StringBuilder();

    static Reply error(String cause) {
        return new Reply().remark("ERROR: " + cause);
    }

    Reply remark(String remark) {
        return line("% " + remark);
    }

    /** Leaves out a field that has no value. The items of a list are separated by spaces. */
    Reply field(String name, @Nullable Object value) {
        String shown = value instanceof List<?> items
                ? items.stream().map(String::valueOf).collect(Collectors.joining(" "))
                : Objects.toString(value, "");
        return shown.isBlank() ? this : line("%-20s %s".formatted(name + ":", shown.strip()));
    }

    Reply line(String line) {
        text.append(UNPRINTABLE.matcher(line).replaceAll("\uFFFD")).append("\r\n");
        return this;
    }

    int length() {
        return text.length();
    }

    @Override
    public String toString() {
        return text.toString();
    }
}
