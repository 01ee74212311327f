import { useList } from "../../api/answers";
import type { Route } from "../../api/types";
import { Badge } from "../../parts/Badge";
import { Title } from "../../parts/Card";
import { type Filter, Filters, namesOf, TABLE_FILTERS } from "../../parts/Filters";
import { PEER_COLUMNS, RouteFacts, routeKey } from "../../parts/RouteParts";
import { type Column, ListCard } from "../../parts/Table";
import { type Choices, chosen, Tabs } from "../../parts/Tabs";
import { params } from "../../shell/location";
import { EVPN, FLOWSPEC, MVPN, RTC, SR_POLICY, VPN, VPN_FLOWSPEC } from "./columns";

const WITHIN: Filter = ["prefix", "Within", "203.0.113.0/24"];
const RD: Filter = ["rd", "RD", "64500:1"];
const TARGET: Filter = ["route_target", "Route target", "64500:1"];

/** A family's columns, and the filters that can match its routes. */
const LAYOUTS = {
  "ipv4-vpn": [VPN, [WITHIN, RD, TARGET]],
  "ipv6-vpn": [VPN, [WITHIN, RD, TARGET]],
  evpn: [EVPN, [WITHIN, RD, TARGET]],
  "ipv4-mvpn": [MVPN, [RD, TARGET]],
  "ipv6-mvpn": [MVPN, [RD, TARGET]],
  rtc: [RTC, []],
  "ipv4-flowspec": [FLOWSPEC, [WITHIN]],
  "ipv6-flowspec": [FLOWSPEC, [WITHIN]],
  "ipv4-vpn-flowspec": [VPN_FLOWSPEC, [WITHIN, RD, TARGET]],
  "ipv6-vpn-flowspec": [VPN_FLOWSPEC, [WITHIN, RD, TARGET]],
  "ipv4-sr-policy": [SR_POLICY, [TARGET]],
  "ipv6-sr-policy": [SR_POLICY, [TARGET]],
} satisfies Record<string, [Column<Route>[], Filter[]]>;

const FAMILIES: Choices<keyof typeof LAYOUTS> = [
  ["ipv4-vpn", "VPNv4"],
  ["ipv6-vpn", "VPNv6"],
  ["evpn", "EVPN"],
  ["ipv4-mvpn", "MVPN v4"],
  ["ipv6-mvpn", "MVPN v6"],
  ["rtc", "RT constraint"],
  ["ipv4-flowspec", "Flowspec v4"],
  ["ipv6-flowspec", "Flowspec v6"],
  ["ipv4-vpn-flowspec", "VPN flowspec v4"],
  ["ipv6-vpn-flowspec", "VPN flowspec v6"],
  ["ipv4-sr-policy", "SR policy v4"],
  ["ipv6-sr-policy", "SR policy v6"],
];

/** Browsers for the families whose routes say more than a prefix. */
export function Families() {
  const family = chosen("family", FAMILIES);
  const [columns, ownFilters] = LAYOUTS[family];
  const filters = [...ownFilters, ...TABLE_FILTERS];
  const wanted = params(namesOf(filters));
  const routes = useList<Route>("/routes", { ...wanted, match: wanted.prefix && "covered", family }, { every: 30 });
  return (
    <>
      <Title text="VPN and flowspec">
        <Tabs name="family" choices={FAMILIES} />
      </Title>
      <Filters filters={filters} />
      <ListCard
        title={`${family} routes`}
        list={routes}
        rowKey={routeKey}
        details={(route) => <RouteFacts route={route} />}
        empty={`No table has such a route. The router must monitor ${family} over BMP.`}
        columns={[
          ...columns,
          ...PEER_COLUMNS,
          [
            "View",
            (route) => (
              <>
                {route.view} {route.stale && <Badge state="stale" />}
              </>
            ),
          ],
        ]}
      />
    </>
  );
}
