import type { ComponentChildren } from "preact";
import type { Answer, Unfinished } from "../api/answers";
import { clock } from "../text/times";

export const Loading = () => (
  <p class="state loading" aria-busy="true">
    Loading…
  </p>
);

export const Empty = ({ children }: { children: ComponentChildren }) => <p class="state">{children}</p>;

export function Failure({ text, retry }: { text: string; retry?: () => void }) {
  return (
    <p class="notice bad" role="alert">
      <span>{text}</span>
      {retry && (
        <button type="button" onClick={retry}>
          Try again
        </button>
      )}
    </p>
  );
}

function Searching({ search: { running, error, goOn }, found }: { search: Unfinished; found: boolean }) {
  const soFar = found ? "There may be more than this." : "It has found nothing so far.";
  if (error) return <Failure text={`The search has not finished. ${soFar} ${error}`} retry={goOn} />;
  return (
    <p class="notice warn" role="status" aria-busy={running}>
      <span>
        {running ? "The search is still running." : "The search has not finished."} {soFar}
        {!running && " Narrower filters make it faster."}
      </span>
      {!running && goOn && (
        <button type="button" onClick={goOn}>
          Keep searching
        </button>
      )}
    </p>
  );
}

/** An answer in each of its states. One that is not current, or not finished, is never shown as if it were. */
export function Loaded<T>({ answer, children }: { answer: Answer<T>; children: (data: T) => ComponentChildren }) {
  const { data, error, at, loading, reload, unfinished, frozen } = answer;
  const searching = unfinished && <Searching search={unfinished} found={data !== undefined} />;
  if (data === undefined) return error ? <Failure text={error} retry={reload} /> : (searching ?? <Loading />);
  const from = `This is from ${clock(at?.toISOString() ?? "")} UTC.`;
  return (
    <>
      {error && <Failure text={`${from} ${error}`} retry={reload} />}
      {searching}
      {frozen && !unfinished && !error && !loading && (
        <p class="notice info">
          <span>{from} The search is slow, so it is not repeated by itself.</span>
          <button type="button" onClick={reload}>
            Search again
          </button>
        </p>
      )}
      <div class={loading || error ? "answer outdated" : "answer"} aria-busy={loading}>
        {children(data)}
      </div>
    </>
  );
}
