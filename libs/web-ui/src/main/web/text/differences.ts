import type { Attributes, Json } from "../api/types";
import { plain, words } from "./values.js";

/** These follow from other fields, the network file or the RPKI. */
const DERIVED = /^(origin_asn|as_path|confederation_path|community_names|rpki.*|aspa.*)$/;

/** What differs between two versions of a route, such as `med: 10 → 20` or `communities: +64500:1`. */
export function differences(before: Attributes, after: Attributes): string[] {
  const names = new Set([...Object.keys(before), ...Object.keys(after)].filter((name) => !DERIVED.test(name)));
  return [...names].flatMap((name) => {
    const [old, now]: (Json | undefined)[] = [Reflect.get(before, name), Reflect.get(after, name)];
    if (plain(old) === plain(now)) return [];
    if (name.endsWith("communities") && Array.isArray(old) && Array.isArray(now)) {
      const added = now.filter((value) => !old.includes(value)).map((value) => `+${value}`);
      const removed = old.filter((value) => !now.includes(value)).map((value) => `−${value}`);
      return `${words(name)}: ${[...added, ...removed].join(" ") || "reordered"}`;
    }
    return `${name === "as_path_text" ? "AS path" : words(name)}: ${plain(old) || "none"} → ${plain(now) || "none"}`;
  });
}
