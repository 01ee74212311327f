// The API's types. `npm run check` generates them from docs/openapi.yaml; this file adds what that cannot say. Only types
// are imported, so the bundler never looks for the generated file.
import type { components } from "../../../../target/openapi";

type Schemas = components["schemas"];
/** T, with more exact types for some of its fields. */
type With<T, Fields> = Omit<T, keyof Fields> & Fields;

export type Json = string | number | boolean | null | Json[] | { [name: string]: Json };
export type Fields = Record<string, Json>;
/** A nested array is an AS_SET. */
type AsPath = (number | number[])[];

export type Page<T> = With<Schemas["PageRoute"], { items: T[] }>;
export type Noise = Omit<Schemas["NoisyPrefix"], "prefix">;
export type Ranking<T> = With<Schemas["RankingNoisyPrefix"], { items: (T & Noise)[] }>;

export type Adjacency = Schemas["Adjacency"];
export type AutonomousSystem = Schemas["AutonomousSystem"];
export type Caller = Schemas["Caller"];
export type DeadLetter = Schemas["Letter"];
export type Delivery = Schemas["Delivery"];
export type Effect = Schemas["Effect"];
export type Exchange = Schemas["Exchange"];
export type InvalidPair = Schemas["InvalidPair"];
export type Irr = Schemas["Irr"];
export type Place = Schemas["Location"];
export type PrefixOrigin = Schemas["PrefixOrigin"];
export type RoaChange = Schemas["RoaChange"];
export type RpkiSummary = Schemas["Summary"];
export type SeriesPoint = Schemas["SeriesPoint"];
export type Status = Schemas["Status"];
export type Validity = Schemas["OriginValidity"];
export type Vrp = Schemas["CoveringVrp"];

export type PeerName = Omit<Schemas["TableName"], "view" | "family">;
export type StateEvent = Schemas["PeerEvent"] | Schemas["RouterEvent"];

// The document has these objects as free-form.
export type Alert = With<Schemas["Alert"], { labels: Record<string, string>; evidence: Fields }>;
export type Silence = With<Schemas["Silence"], { matchers: Record<string, string> }>;
export type Router = With<Schemas["Router"], { messages: Fields }>;
export type PeerStatistics = With<Schemas["PeerStatistics"], { counters: Fields }>;
export type Peer = With<
  Schemas["Peer"],
  { counters: Fields; session: Fields & { sent_capabilities?: string[]; received_capabilities?: string[] } }
>;

// The document leaves out the fields that only some routes have.
export type RouteName = Schemas["TableName"] & Pick<Schemas["Route"], "prefix" | "rd" | "path_id"> & { nlri?: Fields };
export type Segment = { type: number; label?: number; sid?: string };
type Tunnel = { type: string; preference?: number; segment_lists?: { weight?: number; segments: Segment[] }[] };
export type Attributes = With<
  Schemas["Attributes"],
  {
    as_path: AsPath;
    confederation_path: AsPath;
    labels: number[];
    link_state?: Fields;
    pmsi_tunnel?: Fields;
    tunnel_encapsulation?: Tunnel[];
    srv6_sids?: { service: string; sid?: string; reason?: string }[];
  }
>;
type Versions = RouteName & { before: Attributes | null; after: Attributes | null };
export type Route = With<Schemas["Route"], RouteName & Attributes>;
export type Difference = With<Schemas["Difference"], Versions>;
export type Change = With<Schemas["Change"], Versions>;
