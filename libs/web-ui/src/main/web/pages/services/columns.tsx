import type { Route } from "../../api/types";
import { None } from "../../parts/Badge";
import { PrefixLink } from "../../parts/Links";
import type { Column } from "../../parts/Table";
import { amended } from "../../shell/location";
import { plain, words } from "../../text/values";
import { flowAction, labelLines, policyOf, routeTargets, segmentLines } from "./texts";

/** The fields of an EVPN or MVPN route that tell it from others. */
const NAMING = [
  "mac",
  "ip",
  "prefix",
  "source",
  "group",
  "source_asn",
  "route_key",
  "originator",
  "ethernet_tag",
  "esi",
];

const mono = (text: string | null) => (text ? <span class="mono">{text}</span> : <None />);
const lines = (texts: string[]) =>
  texts.length > 0 ? texts.map((text, index) => <div key={index}>{mono(text)}</div>) : <None />;
const nlriField = (title: string, name: string): Column<Route> => [title, ({ nlri }) => mono(plain(nlri?.[name]))];

const RD: Column<Route> = [
  "RD",
  ({ rd }) => (
    <a class="mono" href={amended({ rd })}>
      {rd}
    </a>
  ),
];

const TARGETS: Column<Route> = [
  "Route targets",
  (route) => (
    <span class="chips">
      {routeTargets(route).map((target) => (
        <a key={target} class="chip" href={amended({ route_target: target })}>
          {target}
        </a>
      ))}
    </span>
  ),
];

const LABELS: Column<Route> = ["Labels", (route) => lines(labelLines(route))];
const NEXT_HOP: Column<Route> = ["Next hop", (route) => mono(route.next_hop)];

const TYPED: Column<Route>[] = [
  RD,
  ["Type", ({ nlri }) => `${plain(nlri?.route_type)} ${plain(nlri?.type)}`],
  [
    "Route",
    ({ nlri = {} }) =>
      NAMING.filter((name) => /[^0:]/.test(plain(nlri[name]))).map((name) => (
        <div key={name}>
          <span class="quiet">{words(name.replace("ethernet_", ""))}</span>{" "}
          {name === "route_key" ? (
            <div>
              <span class="mono wrap">{plain(nlri[name])}</span>
            </div>
          ) : (
            mono(plain(nlri[name]))
          )}
        </div>
      )),
  ],
  TARGETS,
];

export const VPN: Column<Route>[] = [RD, ["Prefix", (route) => <PrefixLink {...route} />], TARGETS, LABELS, NEXT_HOP];

export const EVPN: Column<Route>[] = [...TYPED, LABELS, NEXT_HOP];

export const MVPN: Column<Route>[] = [...TYPED, ["Tunnel", (route) => mono(plain(route.pmsi_tunnel?.type))], NEXT_HOP];

export const FLOWSPEC: Column<Route>[] = [
  ["Match", ({ nlri }) => mono(plain(nlri?.text)), "prose"],
  ["Action", flowAction, "prose"],
];

export const VPN_FLOWSPEC: Column<Route>[] = [RD, ...FLOWSPEC, TARGETS];

export const SR_POLICY: Column<Route>[] = [
  nlriField("Color", "color"),
  nlriField("Endpoint", "endpoint"),
  nlriField("Distinguisher", "distinguisher"),
  ["Preference", (route) => mono(plain(policyOf(route)?.preference))],
  ["Segment lists", (route) => lines(segmentLines(route)), "prose"],
  TARGETS,
];

export const RTC: Column<Route>[] = [nlriField("Asks for", "text"), NEXT_HOP];
