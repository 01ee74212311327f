import type { Peer } from "../../api/types";
import { Badge, None } from "../../parts/Badge";
import { Named } from "../../parts/Enrichment";
import { AsLink, PeerLink, RouterLink } from "../../parts/Links";
import type { Column } from "../../parts/Table";
import { Age, Time } from "../../parts/Time";
import { count, sum } from "../../text/numbers";

export const routesOf = (peer: Peer): number => sum(peer.tables.map((table) => table.routes));

/** A peer's distinguisher, unless it is the global instance's. */
export const instanceOf = (peer: Peer): string | null =>
  /^[0:]*$/.test(peer.distinguisher) ? null : peer.distinguisher;

export const LastDown = ({ peer }: { peer: Peer }) =>
  peer.last_down_at ? (
    <>
      {peer.last_down}{" "}
      <small>
        <Time time={peer.last_down_at} />
      </small>
    </>
  ) : (
    <None />
  );

function State({ peer }: { peer: Peer }) {
  const unsettled = ["syncing", "stale"].filter((state) => peer.tables.some((table) => table.state === state));
  return (
    <>
      <Badge state={peer.state} />{" "}
      {unsettled.map((state) => (
        <Badge key={state} state={state} />
      ))}
    </>
  );
}

const NAMING: Column<Peer>[] = [
  ["Router", (peer) => <RouterLink {...peer} />],
  [
    "Peer",
    (peer) => (
      <>
        <PeerLink peer={peer.address} peer_id={peer.id} peer_name={peer.name} />
        {instanceOf(peer) && <small>{instanceOf(peer)}</small>}
        <Named text={peer.exchange?.name ?? null} />
      </>
    ),
  ],
  ["State", (peer) => <State peer={peer} />],
  ["For", (peer) => <Age since={peer.since} />],
  [
    "AS",
    (peer) => (
      <>
        <AsLink asn={peer.asn} />
        <Named text={peer.as_name} />
      </>
    ),
  ],
];

const LAST_DOWN: Column<Peer> = ["Last down", (peer) => <LastDown peer={peer} />, "prose"];

export const TROUBLE_COLUMNS: Column<Peer>[] = [...NAMING, LAST_DOWN];

export const PEER_LIST_COLUMNS: Column<Peer>[] = [
  ...NAMING,
  ["Role", (peer) => peer.role ?? <None />],
  ["Views", (peer) => [...new Set(peer.tables.map((table) => table.view))].join(", ")],
  ["Routes", (peer) => count(routesOf(peer)), "number"],
  LAST_DOWN,
];
