// The build writes this file from WellKnownCommunity in libs/wire.
import wellKnown from "ribwatch/well-known-communities.json" with { type: "json" };

const NAMES: Record<string, string> = wellKnown;

export const communityName = (value: string): string | undefined =>
  Object.hasOwn(NAMES, value) ? NAMES[value] : undefined;

export const communityNamed = (name: string): string | undefined =>
  Object.keys(NAMES).find((value) => NAMES[value] === name.toLowerCase().replaceAll("_", "-"));
