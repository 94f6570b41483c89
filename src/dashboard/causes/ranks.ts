import { range } from 'd3-array';
import type { Point } from '../../charts/figure.ts';
import { RANKED_BY, rankedRows } from '../../mortality/cause-shares.ts';
import { FEW_DEATHS } from '../../mortality/observation.ts';
import type { Context, UnsourcedPanel } from '../define.ts';
import { mayBeCounted } from '../figure-kind.ts';
import { ROUTES } from '../routes.ts';
import { inPlace, who, yearSpan } from '../wording.ts';
import { MAX_COLOURED } from './ages.ts';
import { causeColumns, causesAcross } from './columns.ts';
import { causesNamed, groundsNotes, overlapSentence } from './notes.ts';
import type { CauseRanking } from './ranking.ts';

/** A cause that comes from far down would press the leading ones together. */
const LOWEST_DRAWN = 20;

/** A cause keeps the colour that it has in `earlier`, and the others take those that are left. */
function colorsFor(causes: string[], earlier: Point[]): number[] {
  const before = [...new Set(earlier.map(({ series }) => series))];
  const free = range(MAX_COLOURED).filter((color) => !causes.includes(before[color]!));
  return causes.map((cause) => (before.includes(cause) ? before.indexOf(cause) : free.shift()!));
}

/** The chosen year's leading causes in every year. Absent with one year, or one cause. */
export function ranksByYear(
  ranking: CauseRanking,
  { catalog, link }: Context,
  earlier: Point[] = [],
): UnsourcedPanel | undefined {
  const { where, country_code, year: chosen, age_group, gender, level, overlap, byYear, key } = ranking;
  const ranked = new Map(
    [...byYear]
      .map(([year, split]) => [year, rankedRows(split, !overlap)] as const)
      .filter(([, rows]) => rows.some(({ rank }) => rank !== null)),
  );
  const leading = ranking.rows
    .flatMap(({ cause, rank }) => (rank === null ? [] : cause))
    .slice(0, MAX_COLOURED);
  if (ranked.size < 2 || leading.length < 2) return undefined;

  const known = [...ranked.keys()];
  const years = catalog.years.filter((year) => year >= known[0]! && year <= known.at(-1)!);
  const points = leading.flatMap((series) =>
    years.map((year) => ({
      x: year,
      y: ranked.get(year)?.find(({ cause }) => cause === series)?.rank ?? null,
      series,
      href: link(ROUTES.causes, { country_code, year, age_group, gender, level }),
    })),
  );
  const rows = [...ranked.values()].flat();
  const [given, missing] = [true, false].map(
    (has) => new Set(rows.filter((row) => (row[key] != null) === has).map(({ cause }) => cause)),
  );
  const uneven = [...missing!].filter((cause) => given!.has(cause));
  const few = rows.filter(({ cause, deaths }) => leading.includes(cause) && deaths && deaths < FEW_DEATHS);
  const notes = [
    overlap !== undefined && overlapSentence(overlap, level),
    ...groundsNotes(
      catalog,
      level,
      rows.some(({ share }) => share !== null),
    ),
    'A cause can rise in rank while its rate falls. A change in how deaths are coded moves ranks too. The downloads have every cause.',
    uneven.length > 0 && `Some years have no figure for ${causesNamed(uneven)}, and are ranked without.`,
    few.length > 0 &&
      mayBeCounted(catalog) &&
      `Ranks that rest on fewer than ${FEW_DEATHS} deaths move by chance: ${causesNamed([...new Set(few.map(({ cause }) => cause))])}.`,
    points.some(({ y }) => y === null || y > LOWEST_DRAWN) &&
      `A line breaks where its cause has no figure, no deaths, or a rank past ${LOWEST_DRAWN}.`,
  ];
  return {
    id: 'ranks',
    title: `Ranks of causes of death${inPlace(where)}: ${who(age_group, gender)}, ${yearSpan(years)}`,
    subtitle: `The ${leading.length} largest listed causes of ${chosen}, by ${RANKED_BY[key]}; 1 is the largest${overlap ? '. The causes overlap' : ''}`,
    columns: causeColumns(rows),
    rows,
    excerpt: causesAcross({ key: 'year', label: 'Year', format: 'plain' }, points),
    notes: notes.filter((note) => note !== false),
    chart: {
      kind: 'line',
      size: 'wide',
      xScale: 'year',
      ranks: true,
      colors: colorsFor(leading, earlier),
      points: points.map((point) => (point.y! > LOWEST_DRAWN ? { ...point, y: null } : point)),
    },
  };
}
