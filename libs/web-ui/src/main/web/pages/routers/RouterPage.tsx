import { useAnswer, useList } from "../../api/answers";
import type { Peer, Router } from "../../api/types";

import { Card, Title } from "../../parts/Card";
import { ChurnCard } from "../../parts/ChurnCard";
import { Facts, factsOf } from "../../parts/Facts";
import { routesUrl } from "../../parts/Links";
import { Loaded } from "../../parts/Loaded";
import { ListCard } from "../../parts/Table";
import { Age, Time } from "../../parts/Time";
import { withQuery } from "../../text/query";
import { PEER_LIST_COLUMNS } from "../peers/columns";
import { Timeline } from "../peers/Timeline";
import { ImportCard, MrtCard, RouterBadge } from "./Mrt";

export function RouterPage({ id }: { id: string }) {
  const answer = useAnswer<Router>(`/routers/${id}`, {}, { every: 10 });
  const peers = useList<Peer>("/peers", { router: id }, { every: 10, rows: 500 });
  return (
    <Loaded answer={answer}>
      {(router) => (
        <>
          <Title text={router.name}>
            <RouterBadge router={router} />
            <a href={routesUrl({ router: id })}>Routes</a>
            {!router.imported && <a href={withQuery("/live", { router: id })}>Live feed</a>}
          </Title>
          <div class="split reversed">
            {router.imported ? (
              <ImportCard router={router} />
            ) : (
              <Card title="BMP connection">
                <Facts
                  facts={[
                    ["address", router.address],
                    ["description", router.description],
                    [
                      `${router.state} since`,
                      <>
                        <Time time={router.since} /> (<Age since={router.since} />)
                      </>,
                    ],
                    ["reason", router.reason],
                    ["collector", router.collector],
                    ["standby", router.standby && `${router.standby.collector}, ${router.standby.state}`],
                    ["information", router.information.join("; ")],
                    ...factsOf(router.messages).map(([name, value]): [string, typeof value] => [
                      `${name} messages`,
                      value,
                    ]),
                  ]}
                />
              </Card>
            )}
            <ChurnCard filters={{ router: id }} />
          </div>
          <ListCard
            title="Peers"
            list={peers}
            order={(peer) => peer.address}
            columns={PEER_LIST_COLUMNS.slice(1)}
            rowKey={(peer) => peer.id}
            empty="The router has reported no peer. Check that BMP is activated for its neighbours."
          />
          <MrtCard router={router} peers={peers.data?.items ?? []} />
          <Timeline path={`/routers/${id}/events`} />
        </>
      )}
    </Loaded>
  );
}
