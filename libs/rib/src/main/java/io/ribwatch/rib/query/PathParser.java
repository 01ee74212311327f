package io.ribwatch.rib.query;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Reads an AS-path expression. What it writes has no captures, back-references or look-around, and a bounded size. It
 * has no anchors either, since PostgreSQL can take minutes to compile repeats of those: each consumes one character of
 * {@link #START} or {@link #END}, which must surround the path.
 */
final class PathParser {
    private static final int MAX_TEXT = 256;
    /** Characters, with counted repeats written out. */
    private static final int MAX_SIZE = 400;
    /** Anchors and boundaries, written out. */
    private static final int MAX_ANCHORS = 24;

    static final String START = "<".repeat(MAX_ANCHORS);
    static final String END = ">".repeat(MAX_ANCHORS);

    /** What an optional part adds to the size. PostgreSQL's time to compile grows steeply with their number. */
    private static final int OPTIONAL_SIZE = 12;

    private static final int MAX_REPEAT = 64;
    /** The AS numbers that classes of digits are written out to. */
    private static final int MAX_NUMBERS = 30;

    private static final String SEPARATORS = " ,{}()[]";
    private static final String BOUNDARY = "[<> ,{}()\\[\\]]";
    private static final Pattern CLASS = Pattern.compile("\\[\\^?(?:[0-9]-[0-9]|[0-9 ,{}()]|\\\\d)+]");
    private static final Pattern RANGE = Pattern.compile("([0-9])-([0-9])");
    private static final Pattern REPEAT = Pattern.compile("[*+?]|\\{([0-9]{1,3})(,([0-9]{1,3})?)?}");

    /**
     * @param edge it matches only between AS numbers
     * @param numbers all that it can match, if that is a few strings of digits; else empty
     */
    record Part(String regex, int size, int anchors, boolean edge, Set<String> numbers, List<Set<String>> needs) {
        Part {
            if (size > MAX_SIZE || anchors > MAX_ANCHORS) {
                throw new IllegalArgumentException("it is too large once its repeats are written out");
            }
        }

        static Part of(String regex, int anchors, boolean edge) {
            return new Part(regex, 1, anchors, edge, Set.of(), List.of());
        }
    }

    private final String text;
    private int at;

    private PathParser(String text) {
        this.text = text;
    }

    static Part parse(String text) {
        if (text.length() > MAX_TEXT) {
            throw new IllegalArgumentException("it is longer than " + MAX_TEXT + " characters");
        }
        PathParser parser = new PathParser(text);
        Part whole = parser.choice();
        if (parser.at < text.length()) {
            throw parser.refusal("')' closes nothing");
        }
        return whole;
    }

    private Part choice() {
        List<Part> branches = new ArrayList<>(List.of(sequence()));
        while (take('|')) {
            branches.add(sequence());
        }
        if (branches.size() == 1) {
            return branches.get(0);
        }
        Set<String> numbers = new TreeSet<>();
        if (branches.stream().noneMatch(branch -> branch.numbers.isEmpty())) {
            branches.forEach(branch -> numbers.addAll(branch.numbers));
        }
        Set<String> needed = new TreeSet<>();
        if (branches.stream().noneMatch(branch -> branch.needs.isEmpty())) {
            branches.forEach(branch -> needed.addAll(branch.needs.get(branch.needs.size() - 1)));
        }
        return joined(branches, "|", numbers, needed.isEmpty() ? List.of() : List.of(needed));
    }

    private Part sequence() {
        List<Part> parts = new ArrayList<>();
        while (at < text.length() && text.charAt(at) != '|' && text.charAt(at) != ')') {
            parts.add(repeated(atom()));
        }
        if (parts.isEmpty()) {
            throw refusal("an alternative is empty");
        }
        List<Set<String>> needs = new ArrayList<>();
        int afterEdge = -1;
        for (int i = 0; i < parts.size(); i++) {
            needs.addAll(parts.get(i).needs);
            if (parts.get(i).edge) {
                Set<String> between = afterEdge < 0 ? Set.of() : numbers(parts.subList(afterEdge, i));
                if (!between.isEmpty()) {
                    needs.add(between);
                }
                afterEdge = i + 1;
            }
        }
        return joined(parts, "", numbers(parts), needs);
    }

    private static Set<String> numbers(List<Part> parts) {
        if (parts.size() == 1) {
            return parts.get(0).numbers;
        }
        Set<String> numbers = parts.isEmpty() ? Set.of() : Set.of("");
        for (Part part : parts) {
            if (numbers.size() * part.numbers.size() > MAX_NUMBERS) {
                return Set.of();
            }
            numbers = numbers.stream()
                    .flatMap(start -> part.numbers.stream().map(end -> start + end))
                    .collect(Collectors.toCollection(TreeSet::new));
        }
        return numbers;
    }

    private static Part joined(List<Part> parts, String separator, Set<String> numbers, List<Set<String>> needs) {
        return new Part(
                parts.stream().map(Part::regex).collect(Collectors.joining(separator)),
                parts.stream().mapToInt(Part::size).sum(),
                parts.stream().mapToInt(Part::anchors).sum(),
                parts.stream().allMatch(Part::edge),
                numbers,
                needs);
    }

    private Part atom() {
        char next = text.charAt(at);
        if (next == '[') {
            return characterClass();
        }
        if ("0123456789_^$. ,\\(".indexOf(next) < 0) {
            throw refusal("'" + next + "' cannot stand here; write AS numbers as plain digits, and \\{ for a brace");
        }
        at++;
        return switch (next) {
            case '_' -> Part.of(BOUNDARY, 1, true);
            case '^' -> Part.of("<", 1, true);
            case '$' -> Part.of(">", 1, true);
            case ' ', ',' -> Part.of(String.valueOf(next), 0, true);
            case '.' -> Part.of("[^<>]", 0, false);
            case '\\' -> escaped();
            case '(' -> group();
            default -> new Part(String.valueOf(next), 1, 0, false, Set.of(String.valueOf(next)), List.of());
        };
    }

    private Part group() {
        Part inner = choice();
        if (!take(')')) {
            throw refusal("a ')' is missing");
        }
        return new Part("(?:" + inner.regex + ")", inner.size, inner.anchors, inner.edge, inner.numbers, inner.needs);
    }

    private Part escaped() {
        if (take('d')) {
            return digits("[0-9]");
        }
        if (at == text.length() || SEPARATORS.indexOf(text.charAt(at)) < 0) {
            throw refusal("only d and brackets can follow a backslash; there are no back-references");
        }
        return Part.of("\\" + text.charAt(at++), 0, true);
    }

    private Part characterClass() {
        Matcher found = CLASS.matcher(text).region(at, text.length());
        if (!found.lookingAt()
                || RANGE.matcher(found.group())
                        .results()
                        .anyMatch(range -> range.group(1).compareTo(range.group(2)) > 0)) {
            throw refusal("a class holds digits and rising ranges of them, like [0-9]");
        }
        at = found.end();
        String regex = found.group().replace("\\d", "0-9").replace("^", "^<>");
        return regex.matches("\\[[-0-9]+]") ? digits(regex) : Part.of(regex, 0, false);
    }

    private static Part digits(String characterClass) {
        Set<String> digits = IntStream.range(0, 10)
                .mapToObj(Integer::toString)
                .filter(digit -> digit.matches(characterClass))
                .collect(Collectors.toCollection(TreeSet::new));
        return new Part(characterClass, 1, 0, false, digits, List.of());
    }

    private Part repeated(Part part) {
        Matcher found = REPEAT.matcher(text).region(at, text.length());
        if (!found.lookingAt()) {
            return part;
        }
        boolean counted = found.group(1) != null;
        int least = counted ? Integer.parseInt(found.group(1)) : found.group().equals("+") ? 1 : 0;
        int most = found.group(3) == null ? least : Integer.parseInt(found.group(3));
        if (most < least || most > MAX_REPEAT) {
            throw refusal("a repeat counts upwards, to at most " + MAX_REPEAT);
        }
        at = found.end();
        int copies = Math.max(1, most);
        String repeat = !counted
                ? found.group()
                : "{" + least + (found.group(2) == null ? "" : found.group(3) == null ? "," : "," + most) + "}";
        return new Part(
                "(?:" + part.regex + ")" + repeat,
                (part.size + (least == 0 ? OPTIONAL_SIZE : 0)) * copies,
                part.anchors * copies,
                least > 0 && part.edge,
                Set.of(),
                least > 0 ? part.needs : List.of());
    }

    private boolean take(char wanted) {
        boolean there = at < text.length() && text.charAt(at) == wanted;
        at += there ? 1 : 0;
        return there;
    }

    private IllegalArgumentException refusal(String reason) {
        return new IllegalArgumentException("at character " + (at + 1) + " of '" + text + "', " + reason);
    }
}
