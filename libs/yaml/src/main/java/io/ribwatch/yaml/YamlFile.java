package io.ribwatch.yaml;

import io.ribwatch.wire.text.SavedText;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.composer.Composer;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.StreamReader;
import org.yaml.snakeyaml.resolver.Resolver;

/** Opens a YAML or JSON file in any of the encodings in which people save one. */
public final class YamlFile {
    public static final int MAX_CHARACTERS = 16 << 20;

    /** Hundreds of entries may share one list or one set of keys. */
    private static final int MAX_ALIASES = 20_000;

    private static final Pattern JSON = Pattern.compile("\\s*\\{\\s*\"");
    private static final Pattern ESCAPE = Pattern.compile("\\\\.");

    private YamlFile() {}

    /**
     * An empty file is refused: a file is empty for a moment while it is saved, and must not turn paging off.
     *
     * @param environment as in {@link Value}
     * @param nothing what a file of only {@code {}} means
     * @throws IOException with the line and the cause, and never with a secret
     */
    public static <T> T read(
            InputStream bytes, @Nullable Map<String, String> environment, String nothing, Function<Value, T> reader)
            throws IOException {
        LoaderOptions options = new LoaderOptions();
        options.setCodePointLimit(MAX_CHARACTERS);
        options.setMaxAliasesForCollections(MAX_ALIASES);
        options.setMergeOnCompose(true);
        try {
            Node root = new Composer(
                            new ParserImpl(new StreamReader(forParser(SavedText.open(bytes))), options),
                            new Resolver(),
                            options)
                    .getSingleNode();
            if (root == null) {
                throw new IOException("line 1: the file is empty; for " + nothing + ", write {}");
            }
            return reader.apply(new Value(root, environment));
        } catch (MarkedYAMLException e) {
            throw new IOException("line " + (e.getProblemMark().getLine() + 1) + ": this is not valid YAML: "
                    + withoutValue(e.getProblem()));
        } catch (Value.Fault | YAMLException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    /**
     * Text that is pasted from a web page has no-break spaces, which YAML takes for letters. JSON may have tabs and escaped
     * slashes, which the parser refuses.
     */
    private static String forParser(Reader saved) throws IOException {
        StringBuilder whole = new StringBuilder();
        char[] buffer = new char[8192];
        for (int count = saved.read(buffer); count >= 0; count = saved.read(buffer)) {
            if (whole.append(buffer, 0, count).length() > MAX_CHARACTERS) {
                throw new IOException("the file has more than " + MAX_CHARACTERS + " characters");
            }
        }
        String text = whole.toString().replace('\u00a0', ' ');
        return JSON.matcher(text).lookingAt()
                ? ESCAPE.matcher(text.replace('\t', ' '))
                        .replaceAll(escape -> escape.group().equals("\\/") ? "/" : "$0")
                : text;
    }

    /** The parser quotes what it took for an alias or a tag, which may be a secret without quotes. */
    private static String withoutValue(String problem) {
        return problem.matches("(?is).*\\b(alias|tag)\\b.*")
                ? "a value that starts with * or ! must be in quotes"
                : problem;
    }
}
