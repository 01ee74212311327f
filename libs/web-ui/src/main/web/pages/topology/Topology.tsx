import { useMemo } from "preact/hooks";
import { useWholeList } from "../../api/answers";
import type { Route } from "../../api/types";
import { Badge } from "../../parts/Badge";
import { Card, Title } from "../../parts/Card";
import { Filters, namesOf, TABLE_FILTERS } from "../../parts/Filters";
import { PrefixLink } from "../../parts/Links";
import { Empty, Loaded } from "../../parts/Loaded";
import { More, RowsCard } from "../../parts/Table";
import { amended, param, params } from "../../shell/location";
import { brief } from "../../text/numbers";
import { plain } from "../../text/values";
import { Drawing } from "./Drawing";
import { type Node, network, nodeOf } from "./network";

const useObjects = (kind: string) =>
  useWholeList<Route>(`/link-state/${kind}`, params(namesOf(TABLE_FILTERS)), { every: 15 });

const staleness = ({ stale }: { stale: boolean }) => stale && <Badge state="stale" />;

function Prefixes({ node }: { node: Node }) {
  const prefixes = useObjects("prefixes");
  const own = prefixes.data?.items.filter((route) => nodeOf(route, "local_node").id === node.id) ?? [];
  const rows = [
    ...new Map(
      own.map(({ prefix, link_state }) => [prefix, { prefix, metric: plain(link_state?.prefix_metric) }]),
    ).values(),
  ];
  return (
    <Loaded answer={prefixes}>
      {() => (
        <RowsCard
          title={`Prefixes of ${node.name}`}
          rows={rows}
          empty={prefixes.data?.next ? "None among those loaded." : "It advertises none."}
          columns={[
            ["Prefix", (row) => <PrefixLink prefix={row.prefix} />],
            ["Metric", (row) => row.metric, "number"],
          ]}
        >
          <More list={prefixes} />
        </RowsCard>
      )}
    </Loaded>
  );
}

function Network({ nodeRoutes, linkRoutes }: { nodeRoutes: Route[]; linkRoutes: Route[] }) {
  const { nodes, links } = useMemo(() => network(nodeRoutes, linkRoutes), [nodeRoutes, linkRoutes]);
  const node = nodes.find(({ id }) => id === param("node"));
  if (nodes.length === 0) {
    return (
      <Card title="Link-state graph">
        <Empty>No table has BGP-LS routes. A router must monitor the link-state family over BMP.</Empty>
      </Card>
    );
  }
  return (
    <>
      <Card title="Link-state graph" tools={node && <a href={amended({ node: null })}>Show all nodes</a>}>
        <Drawing nodes={nodes} links={links} selected={node?.id ?? ""} />
      </Card>
      <RowsCard
        title={node ? `Nodes: ${node.name}` : "Nodes"}
        rows={node ? [node] : nodes}
        first={25}
        empty="None."
        columns={[
          [
            "Node",
            (row) => (
              <>
                <a class="name" href={amended({ node: row.id })}>
                  <bdi>{row.name}</bdi>
                </a>{" "}
                {staleness(row)}
              </>
            ),
          ],
          ["Protocol", (row) => row.protocol],
          ["IGP router ID", (row) => <span class="mono">{row.igp_router_id}</span>],
          ["Router IDs", (row) => <span class="mono">{row.router_ids}</span>],
          ["AS", (row) => row.asn],
        ]}
      />
      <RowsCard
        title={node ? `Links of ${node.name}` : "Links"}
        rows={links.filter((link) => !node || link.from_id === node.id || link.to_id === node.id)}
        first={25}
        empty="No link is advertised."
        columns={[
          ["From", (link) => <bdi class="name">{link.from}</bdi>],
          [
            "To",
            (link) => (
              <>
                <bdi class="name">{link.to}</bdi> {staleness(link)}
              </>
            ),
          ],
          ["Addresses", (link) => <span class="mono">{link.addresses}</span>],
          ["IGP metric", (link) => link.igp_metric, "number"],
          ["TE metric", (link) => link.te_metric, "number"],
          ["Gbit/s", (link) => link.max_bandwidth_bps !== null && brief(link.max_bandwidth_bps / 1e9), "number"],
        ]}
      />
      {node && <Prefixes node={node} />}
    </>
  );
}

export function Topology() {
  const [nodes, links] = [useObjects("nodes"), useObjects("links")];
  return (
    <>
      <Title text="Topology" />
      <Filters filters={TABLE_FILTERS} />
      {[nodes, links].some((list) => list.data?.next && !list.unfinished) && (
        <p class="notice warn">
          These tables hold over 10,000 nodes or links, so the graph is incomplete. Pick one peer and view.
        </p>
      )}
      <Loaded answer={nodes}>
        {(nodePage) => (
          <Loaded answer={links}>
            {(linkPage) => <Network nodeRoutes={nodePage.items} linkRoutes={linkPage.items} />}
          </Loaded>
        )}
      </Loaded>
    </>
  );
}
