import { type ComponentChildren, Fragment } from "preact";
import { useState } from "preact/hooks";
import type { List } from "../api/answers";
import { download, save } from "../api/download";
import { csv } from "../text/csv";
import { count, plural } from "../text/numbers";
import { ordered } from "../text/order";
import { ActionForm } from "./Action";
import { Card } from "./Card";
import { Empty, Loaded } from "./Loaded";

/** A heading, a cell, and the cell's style: numbers align right, and prose may wrap. */
export type Column<T> = [title: string, cell: (row: T) => ComponentChildren, style?: "number" | "prose"];

interface Shape<T> {
  columns: Column<T>[];
  /** What to say when there is no row. */
  empty: ComponentChildren;
  /** Names a row, so that its focus and open details stay with it when the list is refreshed. */
  rowKey?: (row: T) => string | number;
  details?: (row: T) => ComponentChildren;
}

interface Framing {
  title: string;
  tools?: ComponentChildren;
  children?: ComponentChildren;
}

function Row<T>({ row, columns, details }: { row: T } & Pick<Shape<T>, "columns" | "details">) {
  const [open, setOpen] = useState(false);
  return (
    <Fragment>
      <tr>
        {details && (
          <td class="toggle">
            <button type="button" aria-expanded={open} aria-label="Details" onClick={() => setOpen(!open)}>
              {open ? "▾" : "▸"}
            </button>
          </td>
        )}
        {columns.map(([title, cell, style]) => (
          <td key={title} class={style} data-title={title}>
            {cell(row)}
          </td>
        ))}
      </tr>
      {open && (
        <tr class="details">
          <td colSpan={columns.length + 1}>{details?.(row)}</td>
        </tr>
      )}
    </Fragment>
  );
}

export function Table<T>({ rows, columns, empty, rowKey, details }: Shape<T> & { rows: T[] }) {
  if (rows.length === 0) return <Empty>{empty}</Empty>;
  return (
    <div class="scroll">
      <table class={columns.length > 3 || columns.some(([, , style]) => style === "prose") ? "many" : undefined}>
        <thead>
          <tr>
            {details && <td />}
            {columns.map(([title, , style]) => (
              <th key={title} scope="col" class={style}>
                {title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <Row key={rowKey?.(row) ?? index} row={row} columns={columns} details={details} />
          ))}
        </tbody>
      </table>
    </div>
  );
}

const fileName = (title: string) => `${title.toLowerCase().replace(/[^a-z0-9]+/g, "-")}.csv`;

export function CsvButton({ title, rows }: { title: string; rows: object[] }) {
  const run = () => save(new Blob([csv(rows)], { type: "text/csv" }), fileName(title));
  return rows.length > 0 ? <ActionForm label="CSV" run={run} /> : null;
}

/** Rows that the page holds itself. It shows the first of them, and its CSV has them all. */
export function RowsCard<T extends object>({
  title,
  tools,
  children,
  rows,
  first = 200,
  ...shape
}: Framing & Shape<T> & { rows: T[]; first?: number }) {
  const [shown, setShown] = useState(first);
  return (
    <Card
      title={title}
      tools={
        <>
          {tools}
          <CsvButton title={title} rows={rows} />
        </>
      }
    >
      {children}
      <Table rows={rows.slice(0, shown)} {...shape} />
      {rows.length > shown && (
        <p class="more">
          {count(shown)} of {plural(rows.length, "row")}.
          <button type="button" onClick={() => setShown(shown * 4)}>
            Show more
          </button>
        </p>
      )}
    </Card>
  );
}

/** Says that a list goes on beyond what has been loaded. For a search that has not finished, `Loaded` does. */
export function More<T>({ list }: { list: List<T> }) {
  if (!list.data?.next || list.unfinished) return null;
  return (
    <p class="more">
      These are only the first {count(list.data.items.length)}.
      {list.more ? (
        <button type="button" onClick={list.more}>
          Show more
        </button>
      ) : (
        " Narrow the filters to see the rest."
      )}
    </p>
  );
}

/** A list of the API. Its CSV has every page. Only a complete list is put in `order`, so that no gap hides in it. */
export function ListCard<T>({
  title,
  tools,
  children,
  list,
  order,
  ...shape
}: Framing & Shape<T> & { list: List<T>; order?: (row: T) => string }) {
  const exporter = <ActionForm label="CSV" run={() => download(list.csvUrl, fileName(title))} />;
  return (
    <Card
      title={title}
      tools={
        <>
          {tools}
          {list.data?.items.length ? exporter : null}
        </>
      }
    >
      {children}
      <Loaded answer={list}>
        {(page) => <Table rows={order && !page.next ? ordered(page.items, order) : page.items} {...shape} />}
      </Loaded>
      <More list={list} />
    </Card>
  );
}
