import type { Page } from "./types";

/** Pages that are asked for before the user must say to go on. By default each takes the API about 5 seconds. */
export const MOST_PAGES = 6;

export type PageAfter<T> = (cursor: string, limit: number) => Promise<Page<T>>;

/**
 * Follows a search's cursor until it has `rows` items, has ended, or has taken MOST_PAGES. After each page it yields all
 * that has been found, as one page. Once `stop` is aborted it neither asks nor yields.
 */
export async function* follow<T>(from: Page<T>, rows: number, pageAfter: PageAfter<T>, stop: AbortSignal) {
  let found = from;
  for (let pages = 0; pages < MOST_PAGES && found.next && found.items.length < rows && !stop.aborted; pages++) {
    const page = await pageAfter(found.next, rows - found.items.length);
    if (stop.aborted) return;
    found = { ...page, items: [...found.items, ...page.items] };
    yield found;
  }
}

/** A search that has neither ended nor found anything has no answer yet, and must not pass for an empty list. */
export function answerOf<T>(found: Page<T> | undefined): Page<T> | undefined {
  return found?.partial && found.items.length === 0 ? undefined : found;
}
