package io.ribwatch.system.upgrade;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.google.protobuf.Descriptors;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.ribwatch.cli.Ribwatch;
import io.ribwatch.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * What a program may rely on in this version, one fact to a line, worded so that an addition only adds lines. The API,
 * the settings and the metrics are read from the manual, which other tests hold to the code.
 */
final class Promises {
    private static final Pattern CODE = Pattern.compile("`([^`]+)`");

    private final SortedSet<String> lines = new TreeSet<>();

    private Promises() {}

    static SortedSet<String> ofThisVersion() throws IOException, ReflectiveOperationException {
        Promises promises = new Promises();
        promises.api(new YAMLMapper()
                .readTree(Needs.ROOT.resolve("docs/openapi.yaml").toFile()));
        promises.events();
        promises.command(Ribwatch.commandLine().getCommandSpec());
        promises.settings();
        promises.metrics();
        return promises.lines;
    }

    private void api(JsonNode document) {
        document.at("/components/schemas").forEachEntry((name, schema) -> schema("schema " + name, schema));
        document.get("paths")
                .forEachEntry((path, methods) -> methods.forEachEntry(
                        (method, operation) -> operation("api " + method + " " + path, operation)));
    }

    private void operation(String name, JsonNode operation) {
        SortedSet<String> required = new TreeSet<>();
        for (JsonNode parameter : operation.path("parameters")) {
            schema(name + " ?" + parameter.get("name").asText(), parameter.get("schema"));
            if (parameter.path("required").asBoolean()) {
                required.add(parameter.get("name").asText());
            }
        }
        lines.add(name + " is " + operation.path("operationId").asText() + " and requires " + required);
        operation
                .at("/requestBody/content")
                .forEachEntry((type, body) -> schema(name + " takes " + type, body.path("schema")));
        operation.get("responses").forEachEntry((status, response) -> {
            // Every error is a Problem.
            if (status.matches("[12]..")) {
                lines.add(name + " " + status);
                response.path("content")
                        .forEachEntry((type, body) -> schema(name + " " + status + " " + type, body.path("schema")));
            }
        });
    }

    /** Leaves out whether a field can be null: the first release's document said so of none, though many could be. */
    private void schema(String name, JsonNode described) {
        JsonNode schema = described.at("/anyOf/1/type").asText().equals("null") ? described.at("/anyOf/0") : described;
        String type = schema.has("$ref")
                ? schema.get("$ref").asText().replaceAll(".*/", "")
                : schema.path("type").toString().replaceAll(",\"null\"|[\\[\\]\"]", "") + " "
                        + schema.path("format").asText();
        lines.add((name + ": " + type).strip());
        schema.path("enum").forEach(value -> lines.add(name + " may be " + value.asText()));
        schema.path("properties").forEachEntry((field, value) -> schema(name + "." + field, value));
        for (String part : List.of("items", "additionalProperties")) {
            if (!schema.path(part).isEmpty()) {
                schema(name + "[]", schema.get(part));
            }
        }
    }

    private void events() throws ReflectiveOperationException {
        for (JavaClass generated : new ClassFileImporter().importPackages("io.ribwatch.events.v1")) {
            if (generated.tryGetMethod("getDescriptor").isEmpty()) {
                continue;
            }
            Object descriptor = generated.reflect().getMethod("getDescriptor").invoke(null);
            if (descriptor instanceof Descriptors.Descriptor message) {
                message.getFields().forEach(this::field);
            } else if (descriptor instanceof Descriptors.EnumDescriptor values) {
                values.getValues()
                        .forEach(value -> lines.add("event " + value.getFullName() + " = " + value.getNumber()));
            }
        }
    }

    private void field(Descriptors.FieldDescriptor field) {
        String type = switch (field.getJavaType()) {
            case MESSAGE -> field.getMessageType().getFullName();
            case ENUM -> field.getEnumType().getFullName();
            default -> field.getType().name();
        };
        Descriptors.OneofDescriptor choice = field.getRealContainingOneof();
        lines.add("event " + field.getFullName() + " = " + field.getNumber() + ": "
                + (field.isRepeated() ? "repeated " : field.hasPresence() ? "optional " : "") + type
                + (choice == null ? "" : " in " + choice.getName()));
    }

    private void command(CommandSpec command) {
        String name = "command " + command.qualifiedName();
        List<String> required = command.options().stream()
                .filter(OptionSpec::required)
                .map(OptionSpec::longestName)
                .sorted()
                .toList();
        lines.add(name + " requires " + required);
        command.options()
                .forEach(option ->
                        Stream.of(option.names()).forEach(flag -> lines.add(name + " " + flag + takes(option))));
        command.positionalParameters().forEach(argument -> lines.add(name + " #" + argument.index() + takes(argument)));
        command.subcommands().values().forEach(subcommand -> command(subcommand.getCommandSpec()));
    }

    private static String takes(ArgSpec argument) {
        return " takes " + argument.arity() + (argument.isMultiValue() ? ", repeatedly" : "");
    }

    /** A default may change, but it shows the kind of value. */
    private void settings() throws IOException {
        for (List<String> row : rows("configuration.md")) {
            for (int column = 0; column < 2; column++) {
                String kind = row.get(column + 1)
                        .replaceAll("`\\d+(ms|[smhd])`", "duration")
                        .replaceAll("`\\d+[KMG]`", "size")
                        .replaceAll("`\\d+`", "number")
                        .replaceAll("`(true|false)`", "boolean")
                        .replaceAll("`.*`|none", "");
                code(row.get(column)).filter(name -> name.matches("[A-Z_]+")).forEach(name -> {
                    lines.add("setting " + name);
                    lines.add(("setting " + name + " " + kind).strip());
                });
            }
        }
    }

    private void metrics() throws IOException {
        for (List<String> row : rows("metrics.md")) {
            code(row.get(0)).forEach(name -> {
                lines.add("metric " + name + ": " + row.get(1));
                code(row.get(2)).forEach(label -> lines.add("metric " + name + " has " + label));
            });
        }
    }

    /** The cells of each table row that starts with code. */
    private static List<List<String>> rows(String page) throws IOException {
        return Files.readAllLines(Needs.ROOT.resolve("docs").resolve(page)).stream()
                .filter(line -> line.startsWith("| `"))
                .map(line -> Stream.of(line.substring(1).split("\\|", -1))
                        .map(String::strip)
                        .toList())
                .toList();
    }

    private static Stream<String> code(String cell) {
        return CODE.matcher(cell).results().map(match -> match.group(1));
    }
}
