package io.ribwatch.system.rpki;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ribwatch.testing.Api;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;

/**
 * A validator's export.
 *
 * @param vrps each as its prefix, maximum length and AS, with spaces between
 * @param aspas providers by customer
 */
public record Roas(List<String> vrps, Map<Integer, List<Integer>> aspas) {
    static Roas of(String... vrps) {
        return new Roas(List.of(vrps), Map.of());
    }

    /** A reader sees the old file or the new one. */
    public void write(Path file) throws IOException {
        ObjectNode export = Api.JSON.createObjectNode();
        ArrayNode roas = export.putArray("roas");
        for (String vrp : vrps) {
            String[] words = vrp.split(" ", -1);
            roas.addObject()
                    .put("prefix", words[0])
                    .put("maxLength", Integer.parseInt(words[1]))
                    .put("asn", Long.parseLong(words[2]))
                    .put("ta", "test");
        }
        ArrayNode attested = export.putArray("aspas");
        aspas.forEach((customer, providers) ->
                attested.addObject().put("customer_asid", customer).putPOJO("providers", providers));
        Path draft = file.resolveSibling("draft.json");
        Api.JSON.writeValue(draft.toFile(), export);
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    }
}
