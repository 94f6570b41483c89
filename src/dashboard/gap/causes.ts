// The gap in life expectancy by cause, and by age and cause.
import { sum } from 'd3-array';
import type { Point } from '../../charts/figure.ts';
import { arriagaByCause, type CauseTable } from '../../demography/arriaga-causes.ts';
import type { LifeTable } from '../../demography/life-table.ts';
import { endOf } from '../../demography/schedule.ts';
import { type AgeBand, describeBand } from '../../mortality/age.ts';
import { causesAt } from '../../mortality/cause-levels.ts';
import { type AgeSplit, pooledAges, readCausesByAge } from '../../mortality/cause-reading.ts';
import { exceedsWhole, isOther, OTHER_CAUSES } from '../../mortality/cause-shares.ts';
import type { Gender } from '../../mortality/gender.ts';
import type { Observation } from '../../mortality/observation.ts';
import { covers, isWithin } from '../../mortality/tiling.ts';
import { barsOf, MAX_COLOURED, THE_REST } from '../causes/ages.ts';
import { CAUSE_COLUMN, causesAcross } from '../causes/columns.ts';
import { causesNamed, groundsNotes, overlapSentence } from '../causes/notes.ts';
import { columnsOf } from '../columns.ts';
import type { Context, UnsourcedPanel } from '../define.ts';
import { SEX_WORDS } from '../wording.ts';
import { causeSentence } from './sentence.ts';

export interface GapSide {
  country_code: string;
  year: number;
  /** Such as `Japan in 2010`. */
  name: string;
  table: LifeTable;
  tableRows: Observation[];
}

interface Gap {
  sides: GapSide[];
  gender: Gender;
  level: number | undefined;
  labelOf(band: AgeBand): string;
}

const MAX_BARS = 25;
/** Less than this is the error of the arithmetic, or of a publisher's last decimals. */
const NOTHING = 1e-9;

/** Each cause's rate is its share of the table's own, whose last group may pool several of the data set's. */
function causeTable({ table, tableRows }: GapSide, byAge: AgeSplit[], causes: string[]): CauseTable {
  const rates = table.ages.map((_, index) => tableRows[index]!.rate!);
  const shares = table.ages.map((from, index) => {
    const band = { from, to: endOf(table.ages, index) };
    const own = byAge.filter((age) => isWithin(age, band));
    // Nobody may reach the oldest groups, which then have no cells.
    if (own.length === 0 || !covers(own, Number.isFinite(band.to) ? band : { from, to: own.at(-1)!.to }))
      return undefined;
    const { whole, parts, key } = pooledAges(own);
    return new Map(
      parts.map((part) => [part.cause, (part[key] ?? Number.NaN) / (whole![key] ?? Number.NaN)]),
    );
  });
  return {
    table,
    rates,
    causes: causes.map((cause) =>
      rates.map((rate, index) => (rate === 0 ? 0 : rate * (shares[index]?.get(cause) ?? Number.NaN))),
    ),
  };
}

/** Of the parts that are known. */
function knownSum(years: number[]): number | null {
  if (years.every(Number.isNaN)) return null;
  return Math.abs(sum(years)) > NOTHING ? sum(years) : 0;
}

/** The figures, and the sentence that names the largest cause or says why there is none. */
export async function gapByCause(
  { sides, gender, level, labelOf }: Gap,
  { catalog, data, signal }: Context,
): Promise<{ figures: UnsourcedPanel[]; sentence: string }> {
  const listed = causesAt(catalog, level);
  const byAge = await Promise.all(
    sides.map(({ country_code, year }) =>
      readCausesByAge(data, { country_code, year, gender }, listed, signal),
    ),
  );
  const [first, second] = sides as [GapSide, GapSide];
  const subject = `from ${first.name} to ${second.name}: ${SEX_WORDS[gender]}`;
  const frame = {
    id: 'causes',
    title: `The gap in life expectancy by cause, ${subject}`,
    subtitle: 'Years that each cause adds or takes away',
    columns: [CAUSE_COLUMN, ...columnsOf(['contribution', 'gender'], ['contribution'])],
    years: sides.map(({ year }) => year),
  };
  const overlap = byAge.flat().find((age) => exceedsWhole(age, catalog));
  const bare = sides.find((_, side) => byAge[side]!.length === 0);
  if (overlap || bare) {
    const why = overlap ? overlapSentence(overlap, level) : `There are no causes by age for ${bare!.name}.`;
    const sentence = 'The gap cannot be shared among causes.';
    return {
      figures: [{ ...frame, rows: [], notes: [`${sentence} ${why}`] }],
      sentence: `${sentence} ${why}`,
    };
  }

  const named = listed.filter((cause) => !isOther(cause));
  const [before, after] = sides.map((side, index) => causeTable(side, byAge[index]!, named));
  const ages = arriagaByCause(before!, after!);
  const yearsOf = (cause: string): number[] =>
    ages.map(({ byCause, other }) => byCause[named.indexOf(cause)] ?? other);
  const hasOther = named.length < listed.length || ages.some(({ other }) => Math.abs(other) > NOTHING);
  const totalOf = (cause: string) => ({ cause, gender, contribution: knownSum(yearsOf(cause)) });
  const sign = Math.sign(sum(ages, ({ years }) => years)) || 1;
  const totals = named.map(totalOf);
  const known = totals
    .filter(({ contribution }) => contribution !== null)
    .sort((a, b) => sign * (b.contribution! - a.contribution!));
  const others = hasOther ? [totalOf(OTHER_CAUSES)] : [];
  const rows = [...known, ...totals.filter(({ contribution }) => contribution === null), ...others];

  /** Those that move most, whichever way, in the order of the rows. */
  const largest = (count: number, sizeOf: (cause: string) => number): string[] => {
    const causes = known.map(({ cause }) => cause);
    const sizes = new Map(causes.map((cause) => [cause, sizeOf(cause)]));
    const kept = causes.toSorted((a, b) => sizes.get(b)! - sizes.get(a)!).slice(0, count);
    return causes.filter((cause) => kept.includes(cause));
  };
  const barred = largest(MAX_BARS, (cause) => Math.abs(sum(yearsOf(cause))));
  const coloured = largest(MAX_COLOURED, (cause) => sum(yearsOf(cause), Math.abs));
  const unbarred = rows.filter(({ cause, contribution }) => contribution !== null && !barred.includes(cause));
  const stacked = barsOf(ages).flatMap(({ parts, ...band }): Point[] => {
    const x = describeBand(band);
    const own = coloured.map((series) => ({
      x,
      series,
      y: knownSum(parts.map(({ byCause }) => byCause[named.indexOf(series)]!)),
    }));
    const y = sum(parts, ({ years }) => years) - sum(own, (point) => point.y);
    return hasOther || coloured.length < known.length
      ? [...own, { x, series: THE_REST, y, rest: true }]
      : own;
  });

  const gaps = named.filter((cause) => yearsOf(cause).some(Number.isNaN));
  const style = { kind: 'bar', size: 'wide', horizontal: true, decimals: 2, unit: 'years' } as const;
  const byCause: UnsourcedPanel = {
    ...frame,
    rows,
    notes: [
      "Each age's part of the gap is shared among the causes by their parts in its change of rate. The causes add up to the gap.",
      ...groundsNotes(catalog, level, true),
      ...(hasOther ? [`“${OTHER_CAUSES}” is all causes less those that are named.`] : []),
      ...(gaps.length > 0
        ? [
            `At some ages, one side or both have no figure for ${causesNamed(gaps)}. That is not zero: any part there is in “${OTHER_CAUSES}”.`,
          ]
        : []),
      ...(barred.length < known.length ? ['The table and its downloads have every cause.'] : []),
    ],
    chart: {
      ...style,
      signed: true,
      longNames: true,
      points: [
        ...known
          .filter(({ cause }) => barred.includes(cause))
          .map(({ cause, contribution }) => ({ x: cause, y: contribution })),
        ...(unbarred.length > 0
          ? [
              {
                x: barred.length < known.length ? THE_REST : OTHER_CAUSES,
                y: sum(unbarred, ({ contribution }) => contribution),
                rest: true,
              },
            ]
          : []),
      ],
    },
  };
  const cells = rows.map(({ cause }) => ({ cause, years: yearsOf(cause) }));
  const byAgeAndCause: UnsourcedPanel = {
    ...frame,
    id: 'causes_by_age',
    title: `The gap in life expectancy by age and cause, ${subject}`,
    subtitle: 'Years that each cause adds or takes away at each age',
    columns: [...frame.columns, ...columnsOf(['age_group'], ['age_group'])],
    rows: ages.flatMap((band, age) =>
      cells.map(({ cause, years }) => ({
        cause,
        contribution: knownSum([years[age]!]),
        gender,
        age_group: labelOf(band),
      })),
    ),
    excerpt: causesAcross({ key: 'age_group', label: 'Age group' }, stacked, 2),
    notes: ['The colours go to the causes that move most. The downloads have every cause and age.'],
    chart: { ...style, stacked: true, points: stacked },
  };
  return {
    figures: [byCause, byAgeAndCause],
    sentence: causeSentence(known as { cause: string; contribution: number }[], others[0]?.contribution ?? 0),
  };
}
