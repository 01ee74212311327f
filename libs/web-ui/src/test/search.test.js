import assert from "node:assert/strict";
import test from "node:test";
import { answerOf, follow, MOST_PAGES } from "../../target/js/api/search.js";

const partial = (next, ...items) => ({ items, next, partial: true });
const whole = (next, ...items) => ({ items, next, partial: false });

/** Follows a search whose API answers each cursor with `answer`. */
async function search(from, rows, answer, stop = new AbortController()) {
  const asked = [];
  const shown = [];
  const pageAfter = async (cursor, limit) => {
    asked.push([cursor, limit]);
    return answer(cursor);
  };
  for await (const found of follow(from, rows, pageAfter, stop.signal)) shown.push(found);
  return { asked, shown, found: shown.at(-1) };
}

test("an empty page is an answer only if the search has ended", () => {
  assert.equal(answerOf(partial("a")), undefined);
  assert.deepEqual(answerOf(whole(null)), whole(null));
  assert.deepEqual(answerOf(partial("a", 1)), partial("a", 1));
});

test("a search is followed through empty pages to its end", async () => {
  const pages = { a: partial("b"), b: partial("c", 2), c: whole(null, 3) };
  const { shown } = await search(partial("a", 1), 100, (cursor) => pages[cursor]);
  assert.deepEqual(shown, [partial("b", 1), partial("c", 1, 2), whole(null, 1, 2, 3)]);
});

test("only the missing rows are asked for, and a full list keeps its cursor", async () => {
  const { asked, found } = await search(partial("a", 1), 3, () => whole("b", 2, 3));
  assert.deepEqual(asked, [["a", 2]]);
  assert.deepEqual(found, whole("b", 1, 2, 3));
});

test("a long search pauses without an answer, and goes on from there", async () => {
  const endless = (cursor) => partial(`${cursor}+`);
  const { asked, found } = await search(partial("a"), 100, endless);
  assert.equal(asked.length, MOST_PAGES);
  assert.equal(answerOf(found), undefined);
  assert.deepEqual((await search(found, 100, endless)).asked[0], [found.next, 100]);
});

test("a search that is left asks no more, and drops the page on its way", async () => {
  const stop = new AbortController();
  const leaving = () => {
    stop.abort();
    return partial("b", 1);
  };
  const { asked, shown } = await search(partial("a"), 100, leaving, stop);
  assert.equal(asked.length, 1);
  assert.deepEqual(shown, []);
});

test("a page that fails is not taken for the end", async () => {
  const failing = () => Promise.reject(new Error("The database is away."));
  await assert.rejects(search(partial("a"), 100, failing), /away/);
});
