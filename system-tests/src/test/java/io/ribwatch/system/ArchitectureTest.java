package io.ribwatch.system;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaField;
import com.tngtech.archunit.core.domain.JavaFieldAccess.AccessType;
import com.tngtech.archunit.core.domain.JavaMethodCall;
import com.tngtech.archunit.core.domain.JavaStaticInitializer;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The modules are found by their folders, so a new one is held to these rules without being listed. */
class ArchitectureTest {
    private static final Path ROOT = Path.of(System.getProperty("ribwatch.root"));

    /** The modules behind the command, each with those that may use it. Nothing may use any other program. */
    private static final Map<String, List<String>> USERS = Map.of(
            "alerting", List.of("cli"),
            "launcher", List.of("cli"),
            "simulator", List.of("cli"),
            "enrichment", List.of("cli", "simulator"));

    /** The modules that no service has, and that are therefore never compiled natively. */
    private static final List<String> JVM_ONLY = List.of("cli", "launcher", "simulator", "enrichment", "libs/command");

    /** What a native image must not hold: a seed, a thread, native memory, or an object whose class starts only at run time. */
    private static final List<String> NOT_IN_AN_IMAGE = List.of(
            "java.util.random.RandomGenerator",
            "java.lang.Thread",
            "java.util.Timer",
            "java.util.concurrent.ExecutorService",
            "java.net.InetAddress",
            "java.net.InetSocketAddress",
            "java.net.http.HttpClient",
            "javax.net.ssl.SSLContext",
            "io.netty.buffer.ByteBuf",
            "io.vertx.core.buffer.Buffer",
            "io.vertx.mutiny.core.buffer.Buffer",
            "io.vertx.pgclient.data.Inet");

    private static List<String> modules;
    private static JavaClasses classes;

    @BeforeAll
    static void importTheProduct() throws IOException {
        try (Stream<Path> programs = Files.list(ROOT);
                Stream<Path> libraries = Files.list(ROOT.resolve("libs"))) {
            modules = Stream.concat(programs, libraries)
                    .filter(folder -> Files.isDirectory(folder.resolve("src/main/java")))
                    .map(folder -> ROOT.relativize(folder).toString())
                    .toList();
        }
        classes = new ClassFileImporter()
                .importPaths(modules.stream()
                        .map(module -> ROOT.resolve(module + "/target/classes"))
                        .toList());
        assertThat(modules)
                .contains("cli", "collector", "libs/wire")
                .allSatisfy(module ->
                        assertThat(classes.that(in(module))).as(module).isNotEmpty());
    }

    private static DescribedPredicate<JavaClass> in(String module) {
        String folder = ROOT.resolve(module) + "/";
        return describe(
                "are in " + module,
                type -> type.getSource()
                        .filter(source ->
                                String.valueOf(source.getUri().getPath()).startsWith(folder))
                        .isPresent());
    }

    @Test
    void noLibraryAndNoOtherProgramDependsOnAProgram() {
        for (String program : modules) {
            if (!program.startsWith("libs/")) {
                DescribedPredicate<JavaClass> users = USERS.getOrDefault(program, List.of()).stream()
                        .map(ArchitectureTest::in)
                        .reduce(in(program), (one, other) -> one.or(other));
                noClasses()
                        .that(not(users))
                        .should()
                        .dependOnClassesThat(in(program))
                        .check(classes);
            }
        }
    }

    /** Each package is a slice of its own, so a package and its subpackage count as two. */
    @Test
    void packagesHaveNoCycles() {
        slices().matching("io.ribwatch.(**)").should().beFreeOfCycles().check(classes);
    }

    private static Stream<JavaStaticInitializer> nativeInitializers() {
        return classes.stream()
                .filter(type -> JVM_ONLY.stream().noneMatch(module -> in(module).test(type)))
                .flatMap(type -> type.getStaticInitializer().stream());
    }

    private static Stream<JavaField> notForAnImage(JavaStaticInitializer initializer) {
        return initializer.getFieldAccesses().stream()
                .filter(access -> access.getAccessType() == AccessType.SET)
                .flatMap(access -> access.getTarget().resolveMember().stream())
                .filter(field -> field.getAllInvolvedRawTypes().stream()
                        .anyMatch(type -> NOT_IN_AN_IMAGE.stream().anyMatch(type::isAssignableTo)));
    }

    /** A native build runs the static initializers, and puts what they leave into the binary. */
    @Test
    void noServiceHasAConstantThatANativeImageCannotHold() {
        assertThat(nativeInitializers().flatMap(ArchitectureTest::notForAnImage))
                .isEmpty();
    }

    /** No Quarkus extension prepares these libraries, so the module that brings one names its classes that must start late. */
    @ParameterizedTest
    @CsvSource({
        "com.google.protobuf, libs/events",
        "io.vertx.ext.mail, alerting",
        "org.yaml.snakeyaml, libs/yaml",
        "org.jose4j, query-api",
        "com.google.re2j, libs/rib"
    })
    void aLibrarysClassWithSuchAConstantOrWithOffsetsStartsAtRunTime(String library, String module) throws IOException {
        List<String> named;
        try (Stream<Path> files = Files.walk(ROOT.resolve(module + "/src/main"))) {
            Properties settings = new Properties();
            for (Path file : files.filter(path -> path.endsWith("native-image.properties"))
                    .toList()) {
                settings.load(new StringReader(Files.readString(file)));
            }
            named = Stream.of(settings.getProperty("Args", "").split("\\s+", -1))
                    .filter(option -> option.startsWith("--initialize-at-run-time="))
                    .flatMap(option -> Stream.of(option.split("[=,]", -1)))
                    .filter(name -> name.startsWith(library))
                    .toList();
        }
        JavaClasses types = new ClassFileImporter().importPackages(library);
        assertThat(types).isNotEmpty();
        assertThat(types.stream()
                        .flatMap(type -> type.getStaticInitializer().stream())
                        .filter(initializer ->
                                notForAnImage(initializer).findAny().isPresent()
                                        || initializer.getMethodCallsFromSelf().stream()
                                                .anyMatch(call ->
                                                        call.getName().matches("arrayBaseOffset|objectFieldOffset")))
                        .map(initializer -> initializer.getOwner().getName()))
                .containsExactlyInAnyOrderElementsOf(named);
    }

    /** GraalVM would accept these, and the binary would have the answer of the machine that built it. */
    @Test
    void noStaticInitializerOfAServiceAsksItsMachine() {
        assertThat(nativeInitializers()
                        .flatMap(initializer -> initializer.getMethodCallsFromSelf().stream())
                        .filter(call -> call.getTarget()
                                .getFullName()
                                .matches(
                                        "java\\..*\\.(getenv|getProperty|currentTimeMillis|nanoTime|now|randomUUID|random"
                                                + "|getRuntime|getLocalHost|systemDefault|systemDefaultZone)\\(.*"))
                        .map(JavaMethodCall::getDescription))
                .isEmpty();
    }

    @Test
    void wireFormatsArePlainJava() {
        noClasses()
                .that(in("libs/wire"))
                .should()
                .dependOnClassesThat()
                .resideOutsideOfPackages("io.ribwatch.wire..", "java..", "org.jspecify..")
                .check(classes);
    }

    @Test
    void theRibsRulesKnowNeitherQuarkusNorKafkaNorSql() {
        noClasses()
                .that(in("libs/rib"))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "io.quarkus..",
                        "io.smallrye..",
                        "jakarta..",
                        "io.vertx..",
                        "org.apache.kafka..",
                        "java.sql..",
                        "javax.sql..",
                        "org.postgresql..",
                        "io.ribwatch.store..",
                        "io.ribwatch.service..")
                .check(classes);
    }
}
