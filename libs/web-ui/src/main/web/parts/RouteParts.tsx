import { Fragment } from "preact";
import type { Attributes, Difference, PeerName, RouteName } from "../api/types";
import { communityName } from "../text/communities";
import { differences } from "../text/differences";
import { plain } from "../text/values";
import { Verdict } from "./Badge";
import { Facts, factsOf } from "./Facts";
import { AsLink, PeerLink, PrefixLink, peerLabel, RouterLink, routesUrl } from "./Links";
import type { Column } from "./Table";

const SHOWN_COMMUNITIES = 6;

export const PEER_COLUMNS: Column<PeerName>[] = [
  ["Router", (row) => <RouterLink {...row} />],
  ["Peer", (row) => <PeerLink {...row} />],
];

export const routeKey = (route: RouteName): string =>
  JSON.stringify([route.peer_id, route.view, route.family, route.rd, route.prefix, route.path_id, route.nlri]);

/** What identifies a route within its table. */
export function Destination({ route }: { route: RouteName }) {
  return (
    <>
      {route.prefix ? (
        <PrefixLink {...route} />
      ) : (
        <span class="mono wrap">{plain(route.nlri?.text ?? route.nlri)}</span>
      )}
      {route.rd && <small>RD {route.rd}</small>}
      {route.path_id !== 0 && <small>path {route.path_id}</small>}
      {!route.family.endsWith("unicast") && <small>{route.family}</small>}
    </>
  );
}

export function Path({ route }: { route: Attributes }) {
  const { as_path, confederation_path = [] } = route;
  return (
    <span class="path mono">
      {confederation_path.length > 0 && `(${confederation_path.flat().join(" ")}) `}
      {as_path.length === 0 && <span class="quiet">local</span>}
      {as_path.map((hop, index) => (
        <Fragment key={index}>{Array.isArray(hop) ? `{${hop.join(",")}}` : <AsLink asn={hop} bare />} </Fragment>
      ))}
    </span>
  );
}

/** Communities that have a name, from the network file or a well-known one, come first, so that none is cut off. */
export function Communities({ route }: { route: Attributes }) {
  const nameOf = (value: string) => route.community_names[value] ?? communityName(value);
  const carried = [...route.communities, ...route.large_communities, ...route.extended_communities];
  const all = [...new Set([...carried.filter(nameOf), ...carried])];
  return (
    <span class="chips">
      {all.slice(0, SHOWN_COMMUNITIES).map((value) => (
        <a
          key={value}
          class={nameOf(value) ? "chip known" : "chip"}
          title={value}
          href={routesUrl({ community: value })}
        >
          {nameOf(value) ?? value}
        </a>
      ))}
      {all.length > SHOWN_COMMUNITIES && <span class="quiet">+{all.length - SHOWN_COMMUNITIES} more</span>}
    </span>
  );
}

export function RouteFacts({ route }: { route: Attributes & { peer?: string } }) {
  const shown = {
    ...route,
    peer: route.peer && peerLabel(route.peer),
    community_names: Object.entries(route.community_names).map(([value, name]) => `${value} ${name}`),
  };
  return <Facts facts={factsOf(shown, /^(router_id|peer_id|as_path|confederation_path)$/)} />;
}

/** The gist of a change: the route that came or went, or what differs. */
export function Gist({ change: { before, after } }: { change: Difference }) {
  const route = after ?? before;
  if (!route) return null;
  return (
    <>
      {before && after ? (
        differences(before, after).map((line) => (
          <div key={line} class="mono">
            {line}
          </div>
        ))
      ) : (
        <Path route={route} />
      )}
      {route.rpki === "invalid" && <Verdict state={route.rpki} reason={route.rpki_reason} />}
    </>
  );
}

export function BeforeAndAfter({ change: { before, after } }: { change: Difference }) {
  return (
    <div class="pair">
      {before && (
        <div>
          <h3>Before</h3>
          <RouteFacts route={before} />
        </div>
      )}
      {after && (
        <div>
          <h3>After</h3>
          <RouteFacts route={after} />
        </div>
      )}
    </div>
  );
}
