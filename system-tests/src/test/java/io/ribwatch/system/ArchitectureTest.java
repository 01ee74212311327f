package io.ribwatch.system;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final List<String> PROGRAMS = List.of("collector", "writer", "rpkisync", "api", "alerting", "cli");
    private static final JavaClasses CLASSES = new ClassFileImporter().importPackages("io.ribwatch");

    @Test
    void noServiceOrLibraryDependsOnAService() {
        for (String program : PROGRAMS) {
            String own = "io.ribwatch." + program;
            assertThat(CLASSES.containPackage(own)).as(own).isTrue();
            noClasses()
                    .that()
                    .resideOutsideOfPackages(own + "..", "io.ribwatch.system..")
                    .should()
                    .dependOnClassesThat()
                    .resideInAPackage(own + "..")
                    .check(CLASSES);
        }
    }

    @Test
    void wireFormatsArePlainJava() {
        noClasses()
                .that()
                .resideInAPackage("io.ribwatch.wire..")
                .should()
                .dependOnClassesThat()
                .resideOutsideOfPackages("io.ribwatch.wire..", "java..", "org.jspecify..")
                .check(CLASSES);
    }

    @Test
    void theRibsRulesKnowNeitherKafkaNorSql() {
        noClasses()
                .that()
                .resideInAPackage("io.ribwatch.writer.rib..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "org.apache.kafka..", "io.vertx.sqlclient..", "io.quarkus..", "io.ribwatch.writer.store..")
                .check(CLASSES);
    }
}
