package io.ribwatch.system.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.api.model.PersistentVolumeClaim;
import io.fabric8.kubernetes.api.model.Quantity;
import io.fabric8.kubernetes.api.model.ResourceRequirements;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.ribwatch.system.stack.OwnStack;
import io.ribwatch.testing.Needs;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the manual's table of what a cluster must have free. */
@OwnStack
@Tag("deployment")
class RequestsIT {
    private static final long GIB = 1L << 30;

    @ParameterizedTest
    @ValueSource(strings = {"trial", "existing"})
    void theManualSaysWhatAnOverlayRequests(String overlay) throws Exception {
        Manifests manifests = Manifests.overlay(overlay);
        List<String> pods = new ArrayList<>();
        List<PersistentVolumeClaim> claims = new ArrayList<>(manifests.all(PersistentVolumeClaim.class));
        for (Deployment deployment : manifests.all(Deployment.class)) {
            pods.addAll(Collections.nCopies(
                    Objects.requireNonNullElse(deployment.getSpec().getReplicas(), 1),
                    deployment.getMetadata().getName()));
        }
        for (StatefulSet set : manifests.all(StatefulSet.class)) {
            for (int i = 0; i < Objects.requireNonNullElse(set.getSpec().getReplicas(), 1); i++) {
                pods.add(set.getMetadata().getName());
                claims.addAll(set.getSpec().getVolumeClaimTemplates());
            }
        }
        String volumes = sum(
                claims.stream()
                        .map(claim ->
                                claim.getSpec().getResources().getRequests().get("storage")),
                GIB);
        assertThat(manual())
                .contains("| Overlay `%s` | %s | %s GiB |".formatted(overlay, cells(manifests, pods), volumes));
    }

    @ParameterizedTest
    @CsvSource({
        "migrate, `migrate`",
        "admin, `admin`",
        "backup, `backup`",
        "enrich-irr, Each enrichment job",
        "rib-writer, An update of `rib-writer`"
    })
    void theManualSaysWhatAPassingPodAdds(String workload, String row) throws Exception {
        assertThat(manual())
                .contains("| %s | %s | |".formatted(row, cells(Manifests.overlay("trial"), List.of(workload))));
    }

    private static List<String> manual() throws Exception {
        return Files.readAllLines(Needs.ROOT.resolve("docs/kubernetes.md"));
    }

    private static String cells(Manifests manifests, List<String> pods) {
        List<ResourceRequirements> all = pods.stream()
                .map(pod -> manifests.container(pod).getResources())
                .toList();
        return "%s | %s GiB | %s GiB"
                .formatted(
                        sum(all.stream().map(pod -> pod.getRequests().get("cpu")), 1),
                        sum(all.stream().map(pod -> pod.getRequests().get("memory")), GIB),
                        sum(all.stream().map(pod -> pod.getLimits().get("memory")), GIB));
    }

    private static String sum(Stream<Quantity> quantities, long unit) {
        return quantities
                .map(Quantity::getNumericalAmount)
                .reduce(BigDecimal.ZERO, BigDecimal::add)
                .divide(BigDecimal.valueOf(unit))
                .stripTrailingZeros()
                .toPlainString();
    }
}
