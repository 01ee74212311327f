import type { JSX } from "preact";
import { AsPage } from "../pages/AsPage";
import { AlertPage } from "../pages/alerts/AlertPage";
import { Alerts } from "../pages/alerts/Alerts";
import { Churn } from "../pages/Churn";
import { LookingGlass } from "../pages/glass/LookingGlass";
import { Live } from "../pages/live/Live";
import { Overview } from "../pages/overview/Overview";
import { PeerPage } from "../pages/peers/PeerPage";
import { Peers } from "../pages/peers/Peers";
import { RouterPage } from "../pages/routers/RouterPage";
import { Routers } from "../pages/routers/Routers";
import { Rpki } from "../pages/rpki/Rpki";
import { Families } from "../pages/services/Families";
import { Topology } from "../pages/topology/Topology";
import { Title } from "../parts/Card";

export const SECTIONS = [
  ["/", "Overview"],
  ["/routers", "Routers"],
  ["/peers", "Peers"],
  ["/routes", "Looking glass"],
  ["/churn", "Churn"],
  ["/rpki", "RPKI"],
  ["/services", "VPN and flowspec"],
  ["/topology", "Topology"],
  ["/live", "Live"],
  ["/alerts", "Alerts"],
] as const;

const PAGES: [RegExp, (id: string) => JSX.Element][] = [
  [/^\/$/, () => <Overview />],
  [/^\/routers$/, () => <Routers />],
  [/^\/routers\/(\d+)$/, (id) => <RouterPage id={id} />],
  [/^\/peers$/, () => <Peers />],
  [/^\/peers\/(\d+)$/, (id) => <PeerPage id={id} />],
  [/^\/routes$/, () => <LookingGlass />],
  [/^\/as\/(\d+(?:\.\d+)?)$/, (asn) => <AsPage asn={asn} />],
  [/^\/churn$/, () => <Churn />],
  [/^\/rpki$/, () => <Rpki />],
  [/^\/services$/, () => <Families />],
  [/^\/topology$/, () => <Topology />],
  [/^\/live$/, () => <Live />],
  [/^\/alerts$/, () => <Alerts />],
  [/^\/alerts\/([0-9a-f-]+)$/, (id) => <AlertPage id={id} />],
];

export function currentPage(): { section: string; body: JSX.Element } {
  const path = location.pathname.replace(/(.)\/$/, "$1");
  const section = `/${path.split("/")[1]}`;
  for (const [pattern, page] of PAGES) {
    const match = pattern.exec(path);
    if (match) return { section, body: page(match[1] ?? "") };
  }
  const body = (
    <>
      <Title text="No such page" />
      <p>
        Try the search box, or the <a href="/">overview</a>.
      </p>
    </>
  );
  return { section, body };
}
