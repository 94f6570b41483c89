// An answer in one line: its status, its number of rows, and each column's first value and digest.
import { createHash } from 'node:crypto';
import { get, readCsv } from './answers.ts';

type Value = string | number | boolean | null;
type Row = Record<string, Value>;

/** A column whose values are all the same has no digest. */
type ColumnSummary = [name: string, first: Value, digest?: number];

export interface Summary {
  path: string;
  status: number;
  rows?: number;
  columns?: ColumnSummary[];
  /** What a data set was understood to be. */
  facts?: Row;
}

/** A digest keeps eight decimals of its sum. */
const DIGEST_RANGE = 1e8;
const SIGNIFICANT_DIGITS = 10;
const GOLDEN_RATIO = 1.618033988749895;

/** Large numbers count by their logarithm, so that they do not drown the small ones of their column. */
const magnitude = (value: Value): number =>
  typeof value === 'number'
    ? Math.asinh(value)
    : createHash('sha256').update(JSON.stringify(value)).digest().readUInt32BE() / 2 ** 32;

/**
 * The decimals of a sum in which each row has a weight of its own, so order counts. A hash would change with the last
 * bit of a number, which differs between processors and versions of Node. This then moves by one at most.
 */
function digestOf(values: Value[]): number {
  const magnitudes = new Map([...new Set(values)].map((value) => [value, magnitude(value)]));
  const total = values.reduce<number>(
    (sum, value, row) => (sum + (1 + (((row + 1) * GOLDEN_RATIO) % 1)) * magnitudes.get(value)!) % 1,
    0,
  );
  return Math.round((total + 1) * DIGEST_RANGE) % DIGEST_RANGE;
}

const shortened = (value: Value): Value =>
  typeof value === 'number' ? Number(value.toPrecision(SIGNIFICANT_DIGITS)) : value;

function sameValue(was: Value | undefined, is: Value | undefined): boolean {
  if (typeof was !== 'number' || typeof is !== 'number') return was === is;
  return Math.abs(was - is) <= 2 * 10 ** (1 - SIGNIFICANT_DIGITS) * Math.max(1, Math.abs(was));
}

function sameDigest(was?: number, is?: number): boolean {
  if (was === undefined || is === undefined) return was === is;
  return [0, 1, DIGEST_RANGE - 1].includes(Math.abs(was - is));
}

export function summarizeRows(names: string[], rows: Row[]): Pick<Summary, 'rows' | 'columns'> {
  const columns = names.map((name): ColumnSummary => {
    const values = rows.map((row) => row[name] ?? null);
    const first = values[0] ?? null;
    const isConstant = values.every((value) => sameValue(first, value));
    return isConstant ? [name, shortened(first)] : [name, shortened(first), digestOf(values)];
  });
  return { rows: rows.length, columns };
}

/** Words are left out: titles, notes, and the message of a refusal. A page or a picture has only its status. */
export async function summarize(origin: string, path: string): Promise<Summary> {
  const response = await get(origin + path);
  const [{ status }, text] = [response, await response.text()];
  const route = path.split('?')[0]!;
  if (status !== 200 || !/\.(json|csv)$/.test(route)) return { path, status };
  const body = route.endsWith('.csv') ? readCsv(text, true) : JSON.parse(text);
  if (route === '/datasets.json')
    return { path, status, ...summarizeRows(['id', 'origin', 'rows', 'layout'], body.datasets) };
  if (!route.startsWith('/datasets/')) return { path, status, ...summarizeRows(body.columns, body.rows) };
  const { rows, layout, kind, projectedFrom, columns, preview, total } = body;
  const ofTotal = Object.entries<Value>(total ?? {}).map(([key, value]) => [
    `total.${key}`,
    shortened(value),
  ]);
  const facts = { rows, layout, kind, projectedFrom, ...Object.fromEntries(ofTotal) };
  return { path, status, ...summarizeRows(columns, preview), facts };
}

/** What differs, in words. New columns may follow the recorded ones. */
export function changes(was: Summary, is: Summary): string[] {
  const change = (what: string, old: unknown, now: unknown): string =>
    `${was.path}: ${what} was ${JSON.stringify(old)}, and is ${JSON.stringify(now)}`;
  if (was.status !== is.status) return [change('the status', was.status, is.status)];
  const { columns: old = [], facts = {} } = was;
  const { columns: now = [] } = is;
  const [oldNames, names] = [old, now].map((columns) => columns.map(([name]) => name));
  if (oldNames!.some((name, at) => name !== names![at]))
    return [change('the order of columns', oldNames!.join(), names!.join())];
  if (was.rows !== is.rows) return [change('the number of rows', was.rows, is.rows)];
  return [
    ...old.flatMap(([name, first, digest], at) => {
      const [, firstNow, digestNow] = now[at]!;
      if (!sameValue(first, firstNow)) return change(`${name} in the first row`, first, firstNow);
      return sameDigest(digest, digestNow) ? [] : `${was.path}: ${name} differs after the first row`;
    }),
    ...Object.entries(facts).flatMap(([name, value]) =>
      sameValue(value, is.facts?.[name]) ? [] : change(name, value, is.facts?.[name]),
    ),
  ];
}
