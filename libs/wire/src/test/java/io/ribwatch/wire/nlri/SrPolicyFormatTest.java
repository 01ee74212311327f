package io.ribwatch.wire.nlri;

import static io.ribwatch.wire.samples.Samples.V6;
import static io.ribwatch.wire.samples.Wire.assertJson;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.samples.Wire;
import org.junit.jupiter.api.Test;

class SrPolicyFormatTest {
    private static final Family POLICY4 = Family.parse("ipv4-sr-policy");
    private static final Family POLICY6 = Family.parse("ipv6-sr-policy");

    @Test
    void aPolicyIsNoRouteToItsEndpoint() throws Exception {
        Nlri route = Wire.route(POLICY6, "c0 ffffffff 00000064" + V6);
        assertJson(route.details(), "{'distinguisher': 4294967295, 'color': 100, 'endpoint': '2001:db8::1'}");
        assertThat(route.prefix()).isNull();
    }

    @Test
    void distinguisherColorAndEndpointEachTellPoliciesApart() throws Exception {
        String field = "60 00000001 00000064 c0000201  60 00000002 00000064 c0000201"
                + "60 00000001 00000065 c0000201  60 00000001 00000064 00000000";
        assertThat(Wire.routes(POLICY4, field).routes())
                .extracting(Nlri::key)
                .hasSize(4)
                .doesNotHaveDuplicates();
    }

    @Test
    void theEndpointMustBeOfTheFamilysVersion() {
        assertThatThrownBy(() -> Wire.routes(POLICY4, "c0 00000001 00000064" + V6))
                .hasMessage("an SR policy NLRI is 192 bits long, not 96");
    }
}
