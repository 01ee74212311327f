import type { List } from "../../api/answers";
import type { Change } from "../../api/types";
import { peerTitle } from "../../parts/Links";
import { amended, go } from "../../shell/location";
import { clock, justBefore, micros } from "../../text/times";

interface Stop {
  at: string;
  label: string;
}

/** The moment before the oldest listed change, the moment after each, and now. */
function stopsOf(changes: Change[]): Stop[] {
  const oldest = changes.at(-1);
  if (!oldest) return [];
  const afterEach = new Map(
    changes
      .toReversed()
      .map(({ time, change, prefix, router, peer, peer_name }) => [
        time,
        `${clock(time)}: after the ${change} of ${prefix} from ${peerTitle(peer, peer_name)} on ${router}`,
      ]),
  );
  return [
    { at: justBefore(oldest.time), label: `${clock(oldest.time)}: before the oldest listed change` },
    ...[...afterEach].map(([at, label]) => ({ at, label })),
    { at: "", label: "Now" },
  ];
}

/** Steps through a prefix's changes. Each step asks the API for the tables as they were, Peer Downs included. */
export function TimeSlider({ history, at }: { history: List<Change>; at: string }) {
  const stops = stopsOf(history.data?.items ?? []);
  if (stops.length === 0) return null;
  const last = stops.length - 1;
  const index = at
    ? Math.max(
        0,
        stops.findLastIndex((stop) => micros(stop.at) <= micros(at)),
      )
    : last;
  const label = stops[index]?.at === at ? stops[index].label : at;
  const move = (to: number) => go(amended({ at: stops[Math.max(0, Math.min(to, last))]?.at }), true);
  return (
    <div class="slider">
      <button type="button" aria-label="Previous change" onClick={() => move(index - 1)}>
        ◀
      </button>
      <input
        type="range"
        min={0}
        max={last}
        value={index}
        aria-label="Moment in the prefix's history"
        aria-valuetext={label}
        onInput={(event) => move(event.currentTarget.valueAsNumber)}
      />
      <button type="button" aria-label="Next change" onClick={() => move(index + 1)}>
        ▶
      </button>
      <output>{label}</output>
    </div>
  );
}
