import { useCallback, useEffect, useMemo, useState } from "preact/hooks";
import type { Params } from "../text/query";
import { apiUrl, messageOf, request } from "./client";
import { answerOf, follow } from "./search";
import type { Page } from "./types";

/** Longer than the API's own statement timeout, whose error says more. */
const TIMEOUT_MS = 45_000;
const MAX_ROWS = 10_000;

export interface Answer<T> {
  /** The latest answer to this very request, or with `keep` to an earlier one while `loading`. */
  data?: T;
  /** When `data` arrived. */
  at?: Date;
  /** Why the latest attempt failed. `data` may still hold an older answer. */
  error?: string;
  loading: boolean;
  reload: () => void;
  /** Set while a search has not finished. `data` is what it has found, and absent if that is nothing. */
  unfinished?: Unfinished;
  /** It was to be refreshed, but is not, because its search is slow. */
  frozen?: boolean;
}

export interface Unfinished {
  running: boolean;
  /** Why it stopped, if a page failed. */
  error?: string;
  /** Absent once the list has all the rows that it can hold. */
  goOn?: () => void;
}

export interface Options {
  /** Seconds between refreshes, while the page is visible. */
  every?: number;
  /** Holds on to the previous request's answer until the new one arrives. */
  keep?: boolean;
}

/** Asks the API, and asks again when the request changes. A null path asks nothing. A slow answer is not refreshed. */
export function useAnswer<T>(
  path: string | null,
  params: Params = {},
  { every, keep }: Options = {},
  isSlow?: (data: T) => boolean,
): Answer<T> {
  const url = path === null ? null : apiUrl(path, params);
  const [state, setState] = useState<{ url?: string; data?: T; at?: Date; error?: string }>({});
  const [round, setRound] = useState(0);
  const reload = useCallback(() => setRound((count) => count + 1), []);

  useEffect(() => {
    if (url === null) return;
    let current = true;
    let attempt = new AbortController();
    let timer: number | undefined;
    let period = every;
    const ask = async () => {
      attempt = new AbortController();
      timer = setTimeout(() => attempt.abort(), TIMEOUT_MS);
      try {
        const data: T = await (await request(url, { signal: attempt.signal })).json();
        if (isSlow?.(data)) period = undefined;
        if (current) setState({ url, data, at: new Date() });
      } catch (failure) {
        if (current) setState((old) => ({ ...(old.url === url ? old : { url }), error: messageOf(failure) }));
      }
      clearTimeout(timer);
      timer = current && period ? setTimeout(askIfSeen, period * 1000) : undefined;
    };
    const askIfSeen = () => {
      timer = undefined;
      if (!document.hidden) ask();
    };
    const onReturn = () => period && timer === undefined && askIfSeen();
    document.addEventListener("visibilitychange", onReturn);
    ask();
    return () => {
      current = false;
      attempt.abort();
      clearTimeout(timer);
      document.removeEventListener("visibilitychange", onReturn);
    };
  }, [url, every, round]);

  if (state.url === url) return { ...state, loading: false, reload };
  return { data: keep && url !== null ? state.data : undefined, loading: url !== null, reload };
}

export interface List<T> extends Answer<Page<T>> {
  /** The whole list as a file. */
  csvUrl: string;
  /**
   * Asks for a longer first page, so that all rows come from one snapshot; only a slow search goes on from its cursor.
   * Absent at the API's largest page.
   */
  more?: () => void;
}

const longer = (rows: number) => Math.min(rows * 4, MAX_ROWS);

/** A stretch of a search that began with the partial page `first`. */
interface Stretch<T> {
  first: Page<T>;
  from: Page<T>;
  rows: number;
}

/**
 * Goes on with a search whose first page is partial, for one stretch by itself and for another at each `goOn`. It is
 * cancelled by a new request, a new first page or leaving. Undefined if the first page is not partial.
 */
function useSlowSearch<T>(path: string | null, params: Params, limit: number, answer: Answer<Page<T>>) {
  const { data: first, loading } = answer;
  const [chosen, setChosen] = useState<Stretch<T>>();
  const [progress, setProgress] = useState<{ stretch: Stretch<T>; found: Page<T>; over?: boolean; error?: string }>();
  const initial = useMemo(() => (first?.partial ? { first, from: first, rows: limit } : undefined), [first]);
  const stretch = initial && chosen?.first === first ? chosen : initial;

  useEffect(() => {
    if (!stretch || loading || path === null) return;
    const stop = new AbortController();
    const pageAfter = async (cursor: string, rows: number): Promise<Page<T>> => {
      const signal = AbortSignal.any([stop.signal, AbortSignal.timeout(TIMEOUT_MS)]);
      return (await request(apiUrl(path, { ...params, limit: rows, cursor }), { signal })).json();
    };
    const run = async () => {
      let found = stretch.from;
      let error: string | undefined;
      try {
        for await (found of follow(found, stretch.rows, pageAfter, stop.signal)) setProgress({ stretch, found });
      } catch (failure) {
        error = messageOf(failure);
      }
      if (!stop.signal.aborted) setProgress({ stretch, found, over: true, error });
    };
    run();
    return () => stop.abort();
  }, [stretch, loading]);

  if (!stretch) return undefined;
  const { found, over, error } = progress?.stretch === stretch ? progress : { found: stretch.from };
  const rows = found.items.length < stretch.rows ? stretch.rows : longer(stretch.rows);
  const goOn = found.items.length < rows ? () => setChosen({ ...stretch, from: found, rows }) : undefined;
  return { found, running: !over || loading, error, goOn };
}

export function useList<T>(
  path: string | null,
  params: Params = {},
  options: Options & { rows?: number } = {},
): List<T> {
  const csvUrl = apiUrl(path ?? "", { ...params, format: "csv", limit: 1000 });
  const [grown, setGrown] = useState({ csvUrl: "", limit: 0 });
  const isGrown = grown.csvUrl === csvUrl;
  const limit = isGrown ? grown.limit : (options.rows ?? 100);
  const keep = options.keep || isGrown;
  const answer = useAnswer<Page<T>>(path, { ...params, limit }, { ...options, keep }, (page) => page.partial);
  const search = useSlowSearch(path, params, limit, answer);
  if (search) {
    const { found, running, goOn } = search;
    const unfinished = found.partial || (found.next && (running || search.error)) ? search : undefined;
    return { ...answer, data: answerOf(found), unfinished, frozen: Boolean(options.every), csvUrl, more: goOn };
  }
  const more = () => setGrown({ csvUrl, limit: longer(limit) });
  return { ...answer, csvUrl, more: limit < MAX_ROWS ? more : undefined };
}

/** A list that the page sums up or filters itself, as far as one page holds it. */
export function useWholeList<T>(path: string | null, params: Params = {}, options: Options = {}): List<T> {
  return useList(path, params, { ...options, rows: MAX_ROWS });
}
