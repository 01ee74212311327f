import { useState } from "preact/hooks";
import { apiUrl } from "../../api/client";
import { Badge } from "../../parts/Badge";
import { Title } from "../../parts/Card";
import { ATTRIBUTE_FILTERS, FAMILY_FILTER, type Filter, Filters, namesOf, TABLE_FILTERS } from "../../parts/Filters";
import { PeerLink, RouterLink } from "../../parts/Links";
import { Failure } from "../../parts/Loaded";
import { BeforeAndAfter, Destination, Gist } from "../../parts/RouteParts";
import { type Column, RowsCard } from "../../parts/Table";
import { Time } from "../../parts/Time";
import { params } from "../../shell/location";
import { plural } from "../../text/numbers";
import { type Entry, type Feed, KEPT, useFeed } from "./feed";

const MAIN: Filter[] = [
  ["prefix", "Prefix or address", "203.0.113.0/24"],
  ["match", "Match", ["exact", "covering", "covered"]],
  ...TABLE_FILTERS,
];
const EXTRA = [FAMILY_FILTER, ...ATTRIBUTE_FILTERS];

function what(entry: Entry) {
  if (entry.type === "route") return <Gist change={entry} />;
  return entry.type === "gap" ? `Changes from here on were missed until the next row. ${entry.reason}` : entry.reason;
}

const COLUMNS: Column<Entry>[] = [
  ["Time", (entry) => <Time time={entry.time} />],
  [
    "Change",
    (entry) => <Badge state={entry.type === "route" ? entry.change : entry.type === "gap" ? "gap" : entry.state} />,
  ],
  [
    "Of",
    (entry) =>
      entry.type === "route" ? (
        <Destination route={entry} />
      ) : entry.type === "table" ? (
        `the ${entry.family} table`
      ) : (
        entry.type !== "gap" && `the ${entry.type}`
      ),
  ],
  ["Router", (entry) => entry.type !== "gap" && <RouterLink {...entry} />],
  [
    "Peer",
    (entry) =>
      entry.type !== "gap" &&
      entry.peer &&
      entry.peer_id && <PeerLink {...entry} peer={entry.peer} peer_id={entry.peer_id} />,
  ],
  ["View", (entry) => entry.type !== "gap" && entry.view],
  ["What", what, "prose"],
];

function Changes({ url }: { url: string }) {
  const feed = useFeed(url);
  const [paused, setPaused] = useState<Feed>();
  const { entries, received } = paused ?? feed;
  const tools = (
    <>
      {paused && <Badge state="paused" note={`${plural(feed.received - received, "change")} since`} />}
      <Badge state={feed.live ? "live" : feed.error ? "reconnecting" : "connecting"} />
      <button type="button" onClick={() => setPaused(paused ? undefined : feed)}>
        {paused ? "Resume" : "Pause"}
      </button>
    </>
  );
  return (
    <RowsCard
      title="Changes"
      tools={tools}
      rows={entries}
      first={KEPT}
      columns={COLUMNS}
      rowKey={(entry) => entry.serial}
      details={(entry) => entry.type === "route" && <BeforeAndAfter change={entry} />}
      empty={feed.live ? "Waiting for a change that matches." : "Not connected yet."}
    >
      {feed.error && <Failure text={feed.error} />}
      {received > KEPT && (
        <p class="quiet">
          The latest {KEPT} of {plural(received, "change")} since this page was opened.
        </p>
      )}
    </RowsCard>
  );
}

export function Live() {
  const url = apiUrl("/stream", params(namesOf([...MAIN, ...EXTRA])));
  return (
    <>
      <Title text="Live feed" />
      <Filters filters={MAIN} extra={EXTRA} />
      <Changes key={url} url={url} />
    </>
  );
}
