import { range, rollup } from 'd3-array';
import { causeRanks, causeRows } from '../../mortality/cause-shares.ts';
import { FEW_DEATHS, hasFlag } from '../../mortality/flags.ts';
import { MAX_FIGURE_ROWS, tooManyRowsMessage } from '../../mortality/limits.ts';
import { metricWithKey } from '../../mortality/metrics.ts';
import { isMovedByChance } from '../../mortality/reliability.ts';
import { yearLabel } from '../../mortality/spans.ts';
import type { Context } from '../context.ts';
import { lines } from '../figure/marks.ts';
import type { FigureSpec } from '../figure/spec.ts';
import { ROUTES } from '../routes.ts';
import { causesNamed } from '../words/naming.ts';
import { warning, withheldNote } from '../words/warnings.ts';
import { MAX_COLOURED } from './ages.ts';
import { type CauseStep, causeColumns, causesAcross } from './columns.ts';
import { overlapNotes, overlapSentence } from './notes.ts';
import type { CauseRanking } from './ranking.ts';

/** A cause that comes from far down would press the leading ones together. */
const LOWEST_DRAWN = 20;

/** A cause keeps the colour that it has among `earlier`, and the others take those that are left. */
function colorsFor(causes: string[], earlier: string[]): number[] {
  const free = range(MAX_COLOURED).filter((color) => !causes.includes(earlier[color]!));
  return causes.map((cause) => (earlier.includes(cause) ? earlier.indexOf(cause) : free.shift()!));
}

/** The chosen year's leading causes in every year. There is no such figure with one year, or one cause. */
export function ranksByYear(
  ranking: CauseRanking,
  { catalog, link }: Context,
  earlierColours: string[] = [],
): FigureSpec | undefined {
  const { country_code, year: chosenYear, age_group, gender, level, overlap, byYear, key } = ranking;
  const leading = ranking.rows
    .flatMap(({ cause, rank }) => (rank === null ? [] : cause))
    .slice(0, MAX_COLOURED);
  const ranksIn = new Map(
    [...byYear]
      .map(([year, split]) => [year, causeRanks(split)] as const)
      .filter(([, ranks]) => ranks.size > 0),
  );
  if (ranksIn.size < 2 || leading.length < 2) return undefined;

  const rankedYears = [...ranksIn.keys()];
  const years = catalog.years.filter((year) => year >= rankedYears[0]! && year <= rankedYears.at(-1)!);
  const steps = leading.flatMap((cause) =>
    years.map((year): CauseStep => ({ step: year, cause, value: ranksIn.get(year)?.get(cause) ?? null })),
  );
  const drawn = steps.map(({ step, cause, value }) => ({
    country_code,
    year: Number(step),
    cause,
    value: value! > LOWEST_DRAWN ? null : value,
  }));

  // The downloads have every cause in every year, but the page needs only those that have a figure.
  const splits = rankedYears.map((year) => byYear.get(year)!);
  const rowCount = splits.length * splits[0]!.causes.length;
  const rows = rowCount > MAX_FIGURE_ROWS ? [] : splits.flatMap((split) => causeRows(split, !overlap));
  const known = rows.length > 0 ? rows : splits.flatMap(({ parts }) => parts);
  const yearsGiven = rollup(
    known.filter((row) => row[key] != null),
    ({ length }) => length,
    ({ cause }) => cause,
  );
  const uneven = splits[0]!.causes.filter((cause) => yearsGiven.get(cause)! < splits.length);
  const inPart = [...new Set(known.flatMap((row) => (hasFlag(row, 'at-least') ? row.cause : [])))];
  const unstable = leading.filter((cause) =>
    known.some((row) => row.cause === cause && row.deaths && isMovedByChance(row.deaths, catalog)),
  );
  return {
    id: 'ranks',
    subject: { what: 'Ranks of causes of death', places: [country_code], age_group, gender, years },
    subtitle: `The ${leading.length} largest listed causes of ${yearLabel(catalog, chosenYear)}, by ${metricWithKey(key).noun.toLowerCase()}; 1 is the largest${overlap ? '. The causes overlap' : ''}`,
    rows,
    tooLarge: rowCount > MAX_FIGURE_ROWS ? tooManyRowsMessage(rowCount) : undefined,
    ...causeColumns(rows),
    excerpt: causesAcross({ key: 'year', label: 'Year', format: 'plain' }, steps),
    marks: [
      lines(drawn, {
        x: 'year',
        series: 'cause',
        href: ({ year }) => link(ROUTES.causes, { country_code, year, age_group, gender, level }),
      }),
    ],
    style: { ranks: true, colors: colorsFor(leading, earlierColours) },
    notes: [
      overlap && warning(overlapSentence(overlap, level, catalog)),
      ...overlapNotes(catalog, level, !overlap && splits.some((split) => split.whole?.[split.key])),
      `A cause can rise in rank while its rate falls. A change in how deaths are coded moves ranks too.${rows.length > 0 ? ' The downloads have every cause.' : ''}`,
      splits.some(({ hasWithheld }) => hasWithheld) && warning(`${withheldNote(catalog)} They have no rank.`),
      uneven.length > 0 &&
        !catalog.minCount &&
        warning(`Some years have no figure for ${causesNamed(uneven)}, and are ranked without.`),
      inPart.length > 0 && `Ranked on the ages that they have, in some years: ${causesNamed(inPart)}.`,
      unstable.length > 0 &&
        `Ranks that rest on fewer than ${FEW_DEATHS} deaths move by chance: ${causesNamed(unstable)}.`,
      drawn.some(({ value }) => value === null) &&
        `A line breaks where its cause has no figure, no deaths, or a rank past ${LOWEST_DRAWN}.`,
    ],
  };
}
