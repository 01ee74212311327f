import type { ComponentChildren } from "preact";
import { type Answer, type List, useList, useWholeList } from "../../api/answers";
import type { DeadLetter, Page, Peer, Router } from "../../api/types";
import { Title } from "../../parts/Card";
import { ChurnCard } from "../../parts/ChurnCard";
import { peerLabel } from "../../parts/Links";
import { Failure } from "../../parts/Loaded";
import { RpkiShares } from "../../parts/RpkiShares";
import { ListCard, RowsCard } from "../../parts/Table";
import { Time } from "../../parts/Time";
import { useSession } from "../../shell/session";
import { count, plural } from "../../text/numbers";
import { ALERT_COLUMNS } from "../alerts/columns";
import { TROUBLE_COLUMNS } from "../peers/columns";
import { Setup } from "./Setup";

function Tile({
  label,
  href,
  value,
  note,
  bad,
}: {
  label: string;
  href: string;
  value?: string;
  note?: ComponentChildren;
  bad?: boolean;
}) {
  return (
    <a class={bad ? "tile alarm" : "tile"} href={href}>
      <span>{label}</span>
      <b>{value ?? "…"}</b>
      <span class="quiet">
        {bad && <span aria-hidden="true">▲ </span>}
        {note}
      </span>
    </a>
  );
}

function StateTile({ label, href, list }: { label: string; href: string; list: Answer<Page<{ state: string }>> }) {
  if (list.error || !list.data)
    return <Tile label={label} href={href} value={list.error && "?"} note={list.error && "no answer"} />;
  const { items, next } = list.data;
  const inState = (state: string) => items.filter((item) => item.state === state).length;
  const others = ["down", "unknown"].filter(inState).map((state) => `${count(inState(state))} ${state}`);
  const note = others.join(", ") || (items.length > 0 ? "none down" : "none yet");
  return (
    <Tile
      label={label}
      href={href}
      value={`${count(inState("up"))} / ${count(items.length)}`}
      note={next ? `${note}, of the first` : note}
      bad={others.length > 0}
    />
  );
}

function DeadLetters() {
  const letters = useList<DeadLetter>("/dead-letters", {}, { rows: 5, every: 30 });
  if (!letters.data?.items.length) return null;
  return (
    <ListCard
      title="Messages that could not be read"
      list={letters}
      empty="None."
      columns={[
        ["Time", (letter) => <Time time={letter.time} />],
        ["Router", (letter) => <bdi class="name">{letter.router}</bdi>],
        ["Peer", (letter) => letter.peer && peerLabel(letter.peer)],
        ["Cause", (letter) => letter.cause, "prose"],
      ]}
    />
  );
}

function without<T>(list: List<T>, unwanted: (item: T) => boolean): List<T> {
  return { ...list, data: list.data && { ...list.data, items: list.data.items.filter((item) => !unwanted(item)) } };
}

export function Overview() {
  const { status, firing } = useSession();
  const allRouters = useWholeList<Router>("/routers", {}, { every: 10 });
  const allPeers = useWholeList<Peer>("/peers", {}, { every: 10 });
  // What is down in an archive, or at a route collector on the Internet, is no trouble of this network.
  const foreign = new Set(allRouters.data?.items.filter((one) => one.imported || one.outside).map((one) => one.id));
  const routers = without(allRouters, (router) => foreign.has(router.id));
  const peers = without(allPeers, (peer) => foreign.has(peer.router_id));
  const now = status.error ? undefined : status.data;
  const alerts = firing.error ? undefined : firing.data;
  const unseen = alerts?.items.filter((alert) => !alert.acknowledgement && !alert.silenced).length ?? 0;
  const troubled = peers.data?.items.filter((peer) => peer.state !== "up") ?? [];
  return (
    <>
      <Title text="Overview" />
      {now?.problems.map((problem) => (
        <p key={problem} class="notice warn">
          {problem}
        </p>
      ))}
      {peers.error && <Failure text={peers.error} retry={peers.reload} />}
      <div class="tiles">
        <StateTile label="Routers up" href="/routers" list={routers} />
        <StateTile label="Peers up" href="/peers" list={peers} />
        <Tile label="Routes" href="/routes" value={now && count(now.routes)} note="in all tables" />
        <Tile
          label="Firing alerts"
          href="/alerts"
          value={alerts && `${count(alerts.items.length)}${alerts.next ? "+" : ""}`}
          bad={unseen > 0}
          note={`${count(unseen)} not handled`}
        />
        <Tile
          label="VRPs"
          href="/rpki"
          value={now && count(now.rpki.vrps)}
          bad={now?.rpki.expired}
          note={now && (now.rpki.expired ? "expired" : plural(now.rpki.aspas, "ASPA"))}
        />
        <Tile
          label="Pipeline lag"
          href="/live"
          value={now && (now.lag_records === null ? "?" : count(now.lag_records))}
          bad={now?.lag_records === null}
          note={now?.lag_records === null ? "Kafka is away" : "records not yet stored"}
        />
      </div>
      {status.data?.routes === 0 && <Setup />}
      {alerts && alerts.items.length > 0 && (
        <RowsCard
          title="Firing alerts"
          rows={alerts.items}
          first={6}
          columns={ALERT_COLUMNS}
          rowKey={(alert) => alert.id}
          empty="None."
        />
      )}
      {allRouters.data?.items.length !== 0 && (
        <div class="split">
          <ChurnCard />
          <RpkiShares />
        </div>
      )}
      {troubled.length > 0 && (
        <RowsCard title="Peers that are not up" rows={troubled} first={10} columns={TROUBLE_COLUMNS} empty="None." />
      )}
      <DeadLetters />
    </>
  );
}
