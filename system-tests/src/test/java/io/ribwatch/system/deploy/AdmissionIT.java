package io.ribwatch.system.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodBuilder;
import io.fabric8.kubernetes.api.model.PodTemplateSpec;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.ribwatch.system.stack.OwnStack;
import io.ribwatch.system.stack.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real API server takes the overlays. Pod Security refuses only pods, so each workload's is submitted as its controller would. */
@OwnStack
@Tag("deployment")
class AdmissionIT {
    private static final Path OVERLAYS = Manifests.DEPLOY.resolve("kubernetes/overlays");

    @TempDir
    Path folder;

    private ApiServer server;

    @BeforeEach
    void start() throws Exception {
        server = new ApiServer(folder);
        server.start();
    }

    @AfterEach
    void stop() {
        server.close();
    }

    @Test
    void theTrialIsAdmittedAndAPodThatBreaksTheLevelIsNot() throws Exception {
        install("trial");

        // The baseline level would allow this one.
        Pod pod = pod(Manifests.overlay("trial"), "collector");
        pod.getSpec().getContainers().get(0).getSecurityContext().setAllowPrivilegeEscalation(true);
        Programs.Result refusal = submit(List.of(pod));
        assertThat(refusal.status()).isEqualTo(1);
        assertThat(refusal.output())
                .contains("is forbidden: violates PodSecurity \"restricted:latest\"", "allowPrivilegeEscalation");
    }

    @Test
    void theOverlayForExistingServersIsAdmittedAndThenItsOutboundComponents() throws Exception {
        install("existing");

        Path overlay = Files.createDirectory(folder.resolve("overlay"));
        Files.writeString(overlay.resolve("kustomization.yaml"), """
                namespace: ribwatch
                resources: ["%1$s/existing"]
                components: ["%1$s/../components/private-ca", "%1$s/../components/proxy", "%1$s/../components/peeringdb-key"]
                """.formatted(
                        overlay.toRealPath().relativize(OVERLAYS.toRealPath())));
        Programs.run(server.kubectl("apply", "-k", overlay.toString()));
        assertPodsAreAdmitted(Manifests.render(overlay));
    }

    private void install(String overlay) throws Exception {
        Manifests manifests = Manifests.overlay(overlay);
        String applied = Programs.run(
                server.kubectl("apply", "-k", OVERLAYS.resolve(overlay).toString()));
        assertThat(applied.lines()).hasSameSizeAs(manifests.resources()).allMatch(line -> line.endsWith(" created"));
        Path secrets = Secrets.make(folder.resolve("secrets"));
        Programs.run(server.kubectl("create", "secret", "generic", "ribwatch", "--from-file", secrets.toString()));
        // In a cluster a controller makes it.
        Programs.run(server.kubectl("create", "serviceaccount", "default"));
        assertPodsAreAdmitted(manifests);
    }

    private void assertPodsAreAdmitted(Manifests manifests) throws Exception {
        List<String> names = List.copyOf(manifests.pods().keySet());
        assertThat(names).containsAll(Manifests.SERVICES).contains("migrate", "backup");
        Programs.Result result =
                submit(names.stream().map(name -> pod(manifests, name)).toList());
        assertThat(result.output().lines())
                .containsExactlyElementsOf(names.stream().map("pod/"::concat).toList());
        assertThat(result.status()).isZero();
    }

    private static Pod pod(Manifests manifests, String workload) {
        PodTemplateSpec template = manifests.pods().get(workload);
        PodBuilder pod = new PodBuilder()
                .withNewMetadataLike(template.getMetadata())
                .withName(workload)
                .endMetadata()
                .withSpec(template.getSpec());
        manifests.all(StatefulSet.class).stream()
                .filter(set -> set.getMetadata().getName().equals(workload))
                .flatMap(set -> set.getSpec().getVolumeClaimTemplates().stream())
                .map(claim -> claim.getMetadata().getName())
                .forEach(claim -> pod.editSpec()
                        .addNewVolume()
                        .withName(claim)
                        .withNewPersistentVolumeClaim(claim + "-" + workload + "-0", false)
                        .endVolume()
                        .endSpec());
        return pod.build();
    }

    /** A dry run passes through validation and admission, and leaves the names free. */
    private Programs.Result submit(List<Pod> pods) throws IOException, InterruptedException {
        List<String> documents = new ArrayList<>();
        for (Pod pod : pods) {
            documents.add(Manifests.YAML.writeValueAsString(pod));
        }
        Path file = Files.write(folder.resolve("pods.yaml"), documents);
        return Programs.attempt(server.kubectl("create", "--dry-run=server", "-o", "name", "-f", file.toString()));
    }
}
