import { useAnswer } from "../../api/answers";
import type { Page, Peer, StateEvent } from "../../api/types";
import { Badge, None } from "../../parts/Badge";
import { Card, Title } from "../../parts/Card";
import { exchangeText } from "../../parts/Enrichment";
import { Facts, factsOf } from "../../parts/Facts";
import { AsLink, peerTitle, RouterLink, routesUrl } from "../../parts/Links";
import { Loaded } from "../../parts/Loaded";
import { RowsCard } from "../../parts/Table";
import { type Choices, chosen, Tabs } from "../../parts/Tabs";
import { Age, Time } from "../../parts/Time";
import { count } from "../../text/numbers";
import { withQuery } from "../../text/query";
import { instanceOf, LastDown } from "./columns";
import { Policy } from "./Policy";
import { Statistics } from "./Statistics";
import { Timeline } from "./Timeline";

const TABS: Choices<"session" | "statistics" | "policy"> = [
  ["session", "Session"],
  ["statistics", "Statistics"],
  ["policy", "Policy difference"],
];

function Capabilities({ peer }: { peer: Peer }) {
  const { sent_capabilities: sent = [], received_capabilities: received = [] } = peer.session;
  const rows = [...new Set([...sent, ...received])]
    .sort()
    .map((capability) => ({ capability, sent: sent.includes(capability), received: received.includes(capability) }));
  return (
    <RowsCard
      title="Capabilities"
      rows={rows}
      empty="The router has sent no Peer Up with capabilities."
      columns={[
        ["Capability", (row) => row.capability, "prose"],
        ["Sent", (row) => (row.sent ? "yes" : <None />)],
        ["Received", (row) => (row.received ? "yes" : <None />)],
      ]}
    />
  );
}

function Session({ peer }: { peer: Peer }) {
  return (
    <>
      <div class="pair">
        <Card title="Session">
          <Facts
            facts={[
              ["router", <RouterLink key="router" {...peer} />],
              ["AS", <AsLink key="as" asn={peer.asn} />],
              ["AS name", peer.as_name],
              ["exchange", peer.exchange && exchangeText(peer.exchange)],
              ["BGP ID", peer.bgp_id],
              ["type", peer.type],
              ["distinguisher", instanceOf(peer)],
              ["role", peer.role],
              [
                "tags",
                Object.entries(peer.tags)
                  .map((tag) => tag.join(":"))
                  .join(", "),
              ],
              [
                `${peer.state} since`,
                peer.since && (
                  <>
                    <Time time={peer.since} /> (<Age since={peer.since} />)
                  </>
                ),
              ],
              ["last down", peer.last_down_at && <LastDown peer={peer} />],
              ["not decoded", peer.not_decoded.join(", ")],
              ...factsOf(peer.session, /capabilities$/),
            ]}
          />
        </Card>
        <Capabilities peer={peer} />
      </div>
      <RowsCard
        title="Tables"
        rows={peer.tables}
        empty="The router has sent no route of this peer."
        columns={[
          ["View", (table) => table.view],
          ["Family", (table) => table.family],
          ["State", (table) => <Badge state={table.state} />],
          ["For", (table) => <Age since={table.since} />],
          [
            "Routes",
            ({ view, family, routes }) => <a href={routesUrl({ peer: peer.id, view, family })}>{count(routes)}</a>,
            "number",
          ],
        ]}
      />
      <Timeline path={`/peers/${peer.id}/events`} />
    </>
  );
}

export function PeerPage({ id }: { id: string }) {
  // A retired peer is not found, but its events are.
  const events = `/peers/${id}/events`;
  const latest = useAnswer<Page<StateEvent>>(events, { limit: 1 }, { every: 5 });
  const retired = latest.data?.items[0]?.state === "retired";
  const known = latest.data !== undefined || latest.error !== undefined;
  const answer = useAnswer<Peer>(known && !retired ? `/peers/${id}` : null, {}, { every: 5 });
  if (retired) {
    return (
      <>
        <Title text={`Peer ${id}`}>
          <Badge state="retired" />
        </Title>
        <Timeline path={events} />
      </>
    );
  }
  const Tab = { session: Session, statistics: Statistics, policy: Policy }[chosen("tab", TABS)];
  return (
    <Loaded answer={answer}>
      {(peer) => (
        <>
          <Title text={`${peerTitle(peer.address, peer.name)} on ${peer.router}`}>
            <Badge state={peer.state} />
            <a href={routesUrl({ peer: id })}>Routes</a>
            <a href={withQuery("/live", { peer: id })}>Live feed</a>
          </Title>
          <Tabs name="tab" choices={TABS} />
          <Tab peer={peer} />
        </>
      )}
    </Loaded>
  );
}
