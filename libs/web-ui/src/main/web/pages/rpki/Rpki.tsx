import { useList } from "../../api/answers";
import type { InvalidPair, RoaChange, Vrp } from "../../api/types";
import { Badge, Verdict } from "../../parts/Badge";
import { Title } from "../../parts/Card";
import { type Filter, Filters, namesOf, TABLE_FILTERS } from "../../parts/Filters";
import { AsLink, PrefixLink } from "../../parts/Links";
import { RpkiShares } from "../../parts/RpkiShares";
import { ListCard } from "../../parts/Table";
import { type Choices, chosen, Tabs } from "../../parts/Tabs";
import { Time } from "../../parts/Time";
import { params } from "../../shell/location";
import { useSession } from "../../shell/session";
import { count } from "../../text/numbers";
import { withQuery } from "../../text/query";
import { Sources } from "./Sources";
import { WhatIf } from "./WhatIf";

const TABS: Choices<"invalids" | "what-if" | "changes"> = [
  ["invalids", "Invalid routes"],
  ["what-if", "What if"],
  ["changes", "ROA changes"],
];
const INVALID_FILTERS: Filter[] = [...TABLE_FILTERS, ["origin", "Origin AS", "64500"]];
const CHANGE_FILTERS: Filter[] = [
  ["prefix", "Prefix", "203.0.113.0/24"],
  ["asn", "AS", "64500"],
];
const SHOWN = 3;

const roaText = (vrp: Vrp | RoaChange) => `${vrp.prefix} up to /${vrp.max_length} for AS${vrp.asn}`;

const andMore = (total: number) => total > SHOWN && <small>and {count(total - SHOWN)} more</small>;

function Invalids() {
  const { status } = useSession();
  const invalids = useList<InvalidPair>("/rpki/invalids", params(namesOf(INVALID_FILTERS)), { every: 30 });
  return (
    <>
      <div class="pair">
        <RpkiShares filters={params(namesOf(TABLE_FILTERS))} />
        <Sources />
      </div>
      <Filters filters={INVALID_FILTERS} />
      <ListCard
        title="Invalid prefixes"
        list={invalids}
        rowKey={(pair) => `${pair.prefix} ${pair.origin_asn}`}
        empty={
          status.data?.rpki.vrps === 0 ? "Without RPKI data, no route has a verdict." : "No such route is invalid."
        }
        columns={[
          ["Prefix", (pair) => <PrefixLink prefix={pair.prefix} />],
          ["Origin", (pair) => <AsLink asn={pair.origin_asn} />],
          ["Verdict", (pair) => <Verdict state={pair.state} reason={pair.reason} />],
          [
            "Covering ROAs",
            (pair) => (
              <>
                {pair.vrps.slice(0, SHOWN).map((vrp) => (
                  <div key={JSON.stringify(vrp)} class="mono">
                    {roaText(vrp)}
                  </div>
                ))}
                {andMore(pair.vrp_count)}
              </>
            ),
          ],
          ["Tables", (pair) => count(pair.table_count), "number"],
          ["Since", (pair) => <Time time={pair.since} />],
          [
            "What if",
            ({ prefix, origin_asn }) =>
              origin_asn !== null && (
                <a href={withQuery("/rpki", { tab: "what-if", prefix, asn: origin_asn })}>it had a ROA</a>
              ),
          ],
        ]}
      />
    </>
  );
}

function Changes() {
  const changes = useList<RoaChange>("/rpki/changes", params(namesOf(CHANGE_FILTERS)), { every: 30 });
  return (
    <>
      <Filters filters={CHANGE_FILTERS} />
      <ListCard
        title="ROA changes"
        list={changes}
        empty="No such ROA has changed since the first set was loaded."
        columns={[
          ["Time", (change) => <Time time={change.time} />],
          ["Change", (change) => <Badge state={change.change} />],
          ["ROA", (change) => <span class="mono">{roaText(change)}</span>],
          [
            "Verdicts that it changed",
            ({ verdicts, verdict_count }) => (
              <>
                {verdicts.slice(0, SHOWN).map(({ prefix, origin_asn, before, after }) => (
                  <div key={`${prefix} ${origin_asn}`}>
                    <PrefixLink prefix={prefix} /> <AsLink asn={origin_asn} /> <Verdict state={before} /> →{" "}
                    <Verdict state={after} />
                  </div>
                ))}
                {andMore(verdict_count)}
              </>
            ),
          ],
        ]}
      />
    </>
  );
}

export function Rpki() {
  const Tab = { invalids: Invalids, "what-if": WhatIf, changes: Changes }[chosen("tab", TABS)];
  return (
    <>
      <Title text="RPKI">
        <Tabs name="tab" choices={TABS} />
      </Title>
      <Tab />
    </>
  );
}
