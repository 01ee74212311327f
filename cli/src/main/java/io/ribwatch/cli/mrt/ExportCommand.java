package io.ribwatch.cli.mrt;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.cli.api.ApiOptions;
import io.ribwatch.command.Failure;
import io.ribwatch.command.net.ApiClient;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "export", description = "Writes a router's RIB as an MRT table dump.", sortOptions = false)
public final class ExportCommand implements Callable<Integer> {
    private static final int MOST_NAMED = 20;

    @Option(
            names = "--router",
            paramLabel = "NAME",
            description = "A name, an address or an ID. Needed unless there is only one router.")
    private @Nullable String router;

    @Option(
            names = "--at",
            paramLabel = "TIME",
            description = "A past moment: RFC 3339, a date, Unix seconds, or like --at=-1h.")
    private @Nullable String at;

    @Option(
            names = "--view",
            paramLabel = "VIEW",
            description = "By default the first of in-pre, in-post, loc-rib, out-post and out-pre that the router has.")
    private @Nullable String view;

    @Option(names = "--peer", paramLabel = "PEER", description = "Only this peer, by address or ID.")
    private @Nullable String peer;

    @Option(
            names = "--out",
            paramLabel = "FILE",
            required = true,
            showDefaultValue = picocli.CommandLine.Help.Visibility.NEVER,
            description = "A name that ends in .gz or .bz2 is compressed.")
    private Path out = Path.of("");

    @Mixin
    private ApiOptions options = new ApiOptions();

    @Override
    public Integer call() throws IOException {
        ApiClient api = options.client();
        if (Files.exists(out) && !Files.isRegularFile(out)) {
            throw new Failure("--out must name a file, and " + out + " is none");
        } else if (!Files.isDirectory(requireNonNull(out.toAbsolutePath().getParent()))) {
            throw new Failure("the folder of " + out + " does not exist");
        }
        Map<String, String> query = new TreeMap<>();
        Optional.ofNullable(at).ifPresent(value -> query.put("at", value));
        Optional.ofNullable(view).ifPresent(value -> query.put("view", value));
        Optional.ofNullable(peer).ifPresent(value -> query.put("peer", value));
        try {
            HttpURLConnection answer = api.get("/routers/" + choose(api.list("/routers")) + "/mrt", query);
            long bytes = save(answer.getInputStream());
            System.out.println(out + ": " + bytes + " bytes of MRT. " + answer.getHeaderField("Ribwatch-Contents"));
        } catch (IOException e) {
            throw new Failure("the export from " + api.base() + " failed, and " + out + " was not written", e);
        }
        return 0;
    }

    /** As in the API, a name means the live router if an imported one has it too. */
    private int choose(List<JsonNode> all) {
        List<JsonNode> named = all.stream()
                .filter(each -> router == null
                        ? !each.path("outside").asBoolean()
                        : Stream.of("name", "address", "id")
                                .anyMatch(field -> each.path(field).asText().equals(router)))
                .toList();
        List<JsonNode> live = named.stream()
                .filter(each -> !each.path("imported").asBoolean())
                .toList();
        List<JsonNode> found = router == null || live.isEmpty() ? named : live;
        if (found.size() == 1) {
            return found.get(0).path("id").asInt();
        } else if (all.isEmpty()) {
            throw new Failure("there is no router to export");
        }
        List<JsonNode> choice = found.isEmpty() ? all : found;
        throw new Failure((found.isEmpty() ? "there is no router '" + router + "'" : "an MRT table is of one router")
                + "; give --router one of: "
                + choice.stream()
                        .limit(MOST_NAMED)
                        .map(each -> each.path("name").asText() + " (ID " + each.path("id") + ")")
                        .collect(Collectors.joining(", "))
                + (choice.size() > MOST_NAMED ? " and " + (choice.size() - MOST_NAMED) + " more" : ""));
    }

    /** MRT has no trailer, so the file gets its name only when it is whole. */
    private long save(InputStream body) throws IOException {
        Path draft = out.resolveSibling(
                "." + out.getFileName() + "." + ProcessHandle.current().pid() + ".part");
        draft.toFile().deleteOnExit();
        long bytes;
        try (body;
                OutputStream file =
                        new BufferedOutputStream(Files.newOutputStream(draft, StandardOpenOption.CREATE_NEW));
                OutputStream packed = packed(file)) {
            bytes = body.transferTo(packed);
        }
        try (FileChannel written = FileChannel.open(draft, StandardOpenOption.WRITE)) {
            written.force(true);
        }
        Files.move(draft, out, StandardCopyOption.ATOMIC_MOVE);
        return bytes;
    }

    private OutputStream packed(OutputStream file) throws IOException {
        String name = out.toString();
        return name.endsWith(".gz")
                ? new GZIPOutputStream(file)
                : name.endsWith(".bz2") ? new BZip2CompressorOutputStream(file) : file;
    }
}
