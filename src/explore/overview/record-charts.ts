import { greatestIndex } from 'd3-array';
import { isGroupName } from '../../mortality/place-names.ts';
import { MAX_POINTS, MAX_SERIES } from '../plot.ts';
import { wordsOf } from '../years.ts';
import { type Candidate, type MakeCandidate, TOP_BARS } from './candidate.ts';
import type { RunQuery } from './profile.ts';
import { isRate, isTotalIn, type Key, mayBeRunningTotal, type Roles, valuesOf } from './roles.ts';

const MAX_PAIRED_MEASURES = 6;
const MIN_ROWS_IN_A_MEAN = 10;
/** A name that does not say what its numbers are may stand over rates. */
const VAGUE_NAME = /^(|\p{L}{1,2}|val|value|obs value|estimate|column)$/u;

/** For a table whose rows are single things or events, such as flowers or tweets, the best first. */
export function recordCharts({ keys, measures }: Roles, rowCount: number, run: RunQuery): MakeCandidate[] {
  const holdsTotals = (key: Key): boolean =>
    valuesOf(key).some(
      (value) => isTotalIn(key, value) || (key.role === 'place' && isGroupName(String(value))),
    );
  // Beside a measure, a place, an age or a cause marks figures that are already added up.
  const isSummary = measures.length > 0 && keys.some(({ role }) => !['other', 'time', 'sex'].includes(role));
  if (isSummary || keys.some(holdsTotals)) return [];
  const time = keys.find(({ role }) => role === 'time');
  const categories = keys.filter(
    ({ role, type, isCode, distinct = rowCount }) =>
      role !== 'time' && (type === 'text' || !isCode) && distinct > 1 && distinct <= rowCount / 2,
  );
  const group = categories.find(({ distinct }) => distinct! <= MAX_SERIES);
  let shown = measures.slice(0, MAX_PAIRED_MEASURES).map(({ name }) => name);

  async function closestPair(): Promise<Candidate | undefined> {
    if (shown.length < 2 || rowCount > MAX_POINTS || time) return undefined;
    const pairs = shown.flatMap((x, at) => shown.slice(at + 1).map((y) => [x, y]));
    const [correlations] = (await run({ aggregates: pairs.map((columns) => ({ op: 'corr', columns })) }))
      .rows;
    const [x, y] = pairs[greatestIndex(correlations!, (value) => Math.abs(Number(value)))!] as [
      string,
      string,
    ];
    shown = [...new Set([x, ...shown])];
    const scope = group && `by ${group.name}`;
    return { title: `${y} against ${x}`, scope, plot: { kind: 'scatter', x, y, series: group?.name } };
  }

  async function mean(y: string | undefined): Promise<Candidate | undefined> {
    if (!y || !group || time || rowCount < MIN_ROWS_IN_A_MEAN * group.distinct!) return undefined;
    // A total may hide among values that the profile did not keep.
    if (keys.some((key) => !key.isCode && valuesOf(key).length !== key.distinct)) return undefined;
    if (isRate(y) || mayBeRunningTotal(y) || VAGUE_NAME.test(wordsOf(y))) return undefined;
    const aggregate = { op: 'mean' as const, columns: [y] };
    return { title: `Mean of ${y} by ${group.name}`, aggregate, plot: { kind: 'bar', x: group.name } };
  }

  async function counts(key: Key | undefined): Promise<Candidate | undefined> {
    const rows = key?.commonest?.rows;
    if (!rows || rows[0]![1] === rows.at(-1)![1]) return undefined;
    const top = key !== time && key.distinct! > TOP_BARS ? TOP_BARS : undefined;
    return {
      title: top ? `Commonest values of ${key.name}` : `Count of rows by ${key.name}`,
      where: key.missing > 0 && (top || key === time) ? [{ column: key.name, op: 'is not missing' }] : [],
      aggregate: { op: 'count' },
      top,
      plot: { kind: key === time ? 'line' : 'bar', x: key.name },
    };
  }

  async function peaks(): Promise<Candidate | undefined> {
    const [y, many] = [shown[0], categories.find(({ distinct }) => distinct! > TOP_BARS)];
    if (!y || !many) return undefined;
    const aggregate = { op: 'max' as const, columns: [y] };
    return {
      title: `Highest ${y} by ${many.name}`,
      aggregate,
      top: TOP_BARS,
      plot: { kind: 'bar', x: many.name },
    };
  }

  return [
    closestPair,
    () => mean(shown[0]),
    () => mean(shown[1]),
    () => counts(measures.length === 0 ? time : undefined),
    peaks,
    ...categories.slice(0, 3).map((key) => () => counts(key)),
    () => mean(shown[2]),
  ];
}
