import { amended, go, param } from "../shell/location";

/** A parameter of the URL, its label, and either an example or its choices. */
export type Filter = [name: string, label: string, hint: string | readonly string[]];

export const VIEWS = ["in-pre", "in-post", "out-pre", "out-post", "loc-rib"] as const;

const FAMILIES = ["unicast", "multicast", "labeled", "vpn", "flowspec", "vpn-flowspec", "mvpn", "sr-policy"].flatMap(
  (kind) => [`ipv4-${kind}`, `ipv6-${kind}`],
);

export const TABLE_FILTERS: Filter[] = [
  ["router", "Router", "name or address"],
  ["peer", "Peer", "address"],
  ["view", "View", VIEWS],
];

export const FAMILY_FILTER: Filter = ["family", "Family", [...FAMILIES, "evpn", "link-state", "rtc"]];

export const ATTRIBUTE_FILTERS: Filter[] = [
  ["origin", "Origin AS", "64500"],
  ["as_path", "AS path", "_64500$"],
  ["community", "Community", "64500:100"],
  ["next_hop", "Next hop", "address"],
  ["rd", "RD", "64500:1"],
  ["route_target", "Route target", "64500:1"],
  ["rpki", "RPKI", ["valid", "invalid", "not-found"]],
];

export const namesOf = (filters: Filter[]): string[] => filters.map(([name]) => name);

function Field({ filter: [name, label, hint] }: { filter: Filter }) {
  const value = param(name);
  if (typeof hint === "string") {
    return (
      <label class={name}>
        {label}
        <input name={name} defaultValue={value} placeholder={hint} autocapitalize="off" spellcheck={false} />
      </label>
    );
  }
  // A value from the URL that is not a choice still filters, so it must show.
  const choices = [...new Set(["", ...hint, value])];
  return (
    <label>
      {label}
      <select name={name} ref={(select) => select?.options[choices.indexOf(value)]?.setAttribute("selected", "")}>
        {choices.map((choice) => (
          <option key={choice} value={choice}>
            {choice || "–"}
          </option>
        ))}
      </select>
    </label>
  );
}

/** A form whose values live in the URL. The `extra` filters are folded away while none of them is set. */
export function Filters({
  filters,
  extra = [],
  label = "Apply",
}: {
  filters: Filter[];
  extra?: Filter[];
  label?: string;
}) {
  const submit = (event: Event) => {
    event.preventDefault();
    const values = [...new FormData(event.target as HTMLFormElement)];
    go(amended(Object.fromEntries(values.map(([name, value]) => [name, String(value)]))));
  };
  const fields = (some: Filter[]) =>
    some.map((filter) => <Field key={`${filter[0]}=${param(filter[0])}`} filter={filter} />);
  return (
    <form class="fields filters" onSubmit={submit}>
      {fields(filters)}
      <button type="submit" class="primary">
        {label}
      </button>
      {extra.length > 0 && (
        <details open={namesOf(extra).some(param)}>
          <summary>More filters</summary>
          <div class="fields">{fields(extra)}</div>
        </details>
      )}
    </form>
  );
}
