package io.ribwatch.api.rpki;

import io.ribwatch.api.database.Database;
import io.ribwatch.api.database.Sql;
import io.ribwatch.api.http.Param;
import io.ribwatch.api.http.Query;
import io.ribwatch.ribpostgres.read.Arguments;
import io.ribwatch.rpki.Asn;
import io.ribwatch.wire.net.Prefix;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path("/api/v1/rpki/validity")
@Tag(name = "RPKI")
public final class ValidityResource {
    private static final int MOST_VRPS = 1000;
    private static final String SELECT = Sql.fill("""
            SELECT page.origin_asn, validity.*
            FROM (SELECT :prefix::text::inet AS prefix, :asn::bigint AS origin_asn) page
            {validity}
            """, Map.of("validity", OriginValidity.JOIN));

    private final Database database;

    ValidityResource(Database database) {
        this.database = database;
    }

    @GET
    @Operation(
            summary = "The verdict on a prefix and an origin",
            description = "By RFC 6811, with up to 1000 covering VRPs. No route has to exist.")
    public Uni<OriginValidity> getValidity(@Context Query query) {
        Arguments arguments = new Arguments()
                .with("prefix", query.required(Param.PREFIX, Prefix::parse).toString())
                .with("asn", query.required(Param.ASN, Asn::parse))
                .with("most_vrps", MOST_VRPS);
        return AsOf.of(query)
                .list(database, SELECT, arguments, OriginValidity::of)
                .map(found -> found.get(0));
    }
}
