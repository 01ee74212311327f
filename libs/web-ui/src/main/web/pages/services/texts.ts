import type { Attributes, Route, Segment } from "../../api/types";
import { plain } from "../../text/values.js";

const TARGET = "target:";

export const routeTargets = (route: Attributes): string[] =>
  route.extended_communities.filter((value) => value.startsWith(TARGET)).map((value) => value.slice(TARGET.length));

/** What the label fields mean, a line each: with SRv6 they are part of a SID, and with VXLAN a 24-bit VNI. */
export function labelLines(route: Route): string[] {
  if (route.srv6_sids) return route.srv6_sids.map(({ sid, reason }) => (sid ? `SID ${sid}` : `no SID: ${reason}`));
  if (route.extended_communities.includes("encapsulation:vxlan") && route.nlri?.raw_labels) {
    return [`VNI ${plain(route.nlri.raw_labels)}`];
  }
  return route.labels.length > 0 ? [route.labels.join(" ")] : [];
}

/** A route target says which VPNs get a flowspec rule, and is no action. */
export const flowAction = (route: Attributes): string =>
  route.extended_communities
    .filter((value) => !value.startsWith(TARGET))
    .map((action) => (/^rate-limit:0(:|$)/.test(action) ? "discard" : action))
    .join(", ") || "accept";

export const policyOf = (route: Attributes) => route.tunnel_encapsulation?.find(({ type }) => type === "sr-policy");

const segment = ({ type, label, sid }: Segment) => label ?? sid ?? `(type ${type})`;

/** An SR policy's segment lists, a line each. */
export const segmentLines = (route: Attributes): string[] =>
  (policyOf(route)?.segment_lists ?? []).map(
    ({ segments, weight }) => segments.map(segment).join(" → ") + (weight === undefined ? "" : ` (weight ${weight})`),
  );
