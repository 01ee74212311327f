package io.ribwatch.rpkisync.data;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.Reader;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Reads the JSON of Routinator, rpki-client, OctoRPKI, FORT and the RIPE validator. */
final class JsonExport {
    private final Payload.Builder payload = new Payload.Builder();
    private boolean hasRoas;
    private @Nullable Instant producedAt;
    private @Nullable Instant validUntil;
    private @Nullable Instant lastExpiry;

    private JsonExport() {}

    static Export read(Reader text) throws IOException {
        JsonExport export = new JsonExport();
        JsonStream.readDocument(text, export::member);
        if (!export.hasRoas) {
            throw new IOException("the JSON has no 'roas' array");
        }
        return new Export(
                export.payload.build(),
                export.producedAt,
                export.validUntil == null ? export.lastExpiry : export.validUntil);
    }

    private boolean member(String name, JsonStream value) throws IOException {
        switch (name) {
            case "roas" -> hasRoas = value.entries(this::roa);
            case "aspas" -> value.entries(this::aspa);
            case "providerauthorizations" -> value.members((family, entries) -> entries.entries(this::aspa));
            case "metadata" -> value.members(this::metadata);
            default -> {
                return false;
            }
        }
        return true;
    }

    private boolean metadata(String name, JsonStream value) throws IOException {
        Instant time = Fields.time(value.text());
        switch (name) {
            case "buildtime", "generated", "generatedtime" -> producedAt = Fields.later(producedAt, time);
            case "valid" -> validUntil = time;
            default -> {}
        }
        return true;
    }

    private void roa(JsonStream.Entry entry) {
        String anchor = entry.text("ta");
        if (anchor.isEmpty()) {
            anchor = entry.node("source").path(0).path("tal").asText("");
        }
        payload.add(Fields.vrp(
                entry.required("asn"),
                entry.required("prefix"),
                entry.text("maxLength", "maxPrefixLength"),
                payload.trustAnchor(anchor)));
        JsonNode expires = entry.object().get("expires");
        if (expires != null) {
            lastExpiry = Fields.later(lastExpiry, Fields.time(expires.asText()));
        }
    }

    private void aspa(JsonStream.Entry entry) {
        payload.add(Fields.asn(entry.required("customer", "customer_asid")), entry.asns("providers", "provider_set"));
    }
}
