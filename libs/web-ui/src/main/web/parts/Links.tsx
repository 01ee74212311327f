import type { PeerName } from "../api/types";
import { type Params, withQuery } from "../text/query";
import { None } from "./Badge";
import { Named } from "./Enrichment";

export const routesUrl = (filters: Params): string => withQuery("/routes", filters);

export const RouterLink = ({ router, router_id }: { router: string; router_id: number }) => (
  <a class="name" href={`/routers/${router_id}`}>
    <bdi>{router}</bdi>
  </a>
);

/** A Loc-RIB is a peer without an address. */
export const peerLabel = (address: string): string => (address === "0.0.0.0" || address === "::" ? "Loc-RIB" : address);

type LinkedPeer = Pick<PeerName, "peer" | "peer_id"> & Partial<Pick<PeerName, "peer_name" | "peer_role">>;

/** For a sentence: "North (198.51.100.1)", or the label alone. */
export const peerTitle = (address: string, name: string | null): string =>
  name && name !== peerLabel(address) ? `${name} (${peerLabel(address)})` : peerLabel(address);

export function PeerLink({ peer, peer_id, peer_name, peer_role }: LinkedPeer) {
  const label = peerLabel(peer);
  return (
    <>
      <a class="mono" href={`/peers/${peer_id}`}>
        {label}
      </a>
      <Named text={[peer_name !== label && peer_name, peer_role].filter(Boolean).join(", ")} />
    </>
  );
}

export const PrefixLink = ({ prefix, rd }: { prefix: string | null; rd?: string | null }) =>
  prefix ? (
    <a class="mono" href={routesUrl({ prefix, rd })}>
      {prefix}
    </a>
  ) : (
    <None />
  );

export const AsLink = ({ asn, bare }: { asn: number | null; bare?: boolean }) =>
  asn === null ? (
    <span class="quiet">none</span>
  ) : (
    <a class="mono" href={`/as/${asn}`}>
      {bare ? asn : `AS${asn}`}
    </a>
  );
