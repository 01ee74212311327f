import assert from "node:assert/strict";
import test from "node:test";
import { flowAction, labelLines, segmentLines } from "../../target/js/pages/services/texts.js";

test("a label that is part of a SID is not shown as a label", () => {
  const route = { labels: [917536], extended_communities: [] };
  assert.deepEqual(labelLines(route), ["917536"]);
  const srv6_sids = [{ sid: "2001:db8:91:e002::" }, { reason: "the structure is malformed" }];
  assert.deepEqual(labelLines({ ...route, srv6_sids }), [
    "SID 2001:db8:91:e002::",
    "no SID: the structure is malformed",
  ]);
});

test("a route target is no flowspec action", () => {
  assert.equal(flowAction({ extended_communities: ["target:64500:1"] }), "accept");
  assert.equal(flowAction({ extended_communities: ["target:64500:1", "rate-limit:0"] }), "discard");
});

test("a segment that is not decoded keeps its place in its list", () => {
  const segments = [
    { type: 1, label: 0 },
    { type: 3, value: "0000c0000201" },
    { type: 13, sid: "2001:db8::1" },
  ];
  const route = { tunnel_encapsulation: [{ type: "sr-policy", segment_lists: [{ weight: 2, segments }] }] };
  assert.deepEqual(segmentLines(route), ["0 → (type 3) → 2001:db8::1 (weight 2)"]);
});
