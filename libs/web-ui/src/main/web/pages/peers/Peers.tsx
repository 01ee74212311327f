import { useWholeList } from "../../api/answers";
import type { Peer } from "../../api/types";
import { Title } from "../../parts/Card";
import { Filters } from "../../parts/Filters";
import { Loaded } from "../../parts/Loaded";
import { More, RowsCard } from "../../parts/Table";
import { param, params } from "../../shell/location";
import { ordered } from "../../text/order";
import { PEER_LIST_COLUMNS } from "./columns";

export function Peers() {
  const peers = useWholeList<Peer>("/peers", params(["router", "state"]), { every: 10 });
  const find = param("find").toLowerCase();
  const matches = (peer: Peer) =>
    `${peer.address} as${peer.asn} ${peer.distinguisher} ${peer.name ?? ""} ${peer.role ?? ""}`
      .toLowerCase()
      .includes(find);
  return (
    <>
      <Title text="Peers" />
      <Filters
        filters={[
          ["find", "Find", "address, AS, name or role"],
          ["router", "Router", "name or address"],
          ["state", "State", ["up", "down", "unknown"]],
        ]}
      />
      <Loaded answer={peers}>
        {({ items }) => (
          <RowsCard
            title="BGP sessions"
            rows={ordered(items.filter(matches), (peer) => `${peer.router} ${peer.address}`)}
            columns={PEER_LIST_COLUMNS}
            rowKey={(peer) => peer.id}
            empty="No peer matches."
          />
        )}
      </Loaded>
      <More list={peers} />
    </>
  );
}
