// Each cause's part of a gap in life expectancy, at each age.

import { rollup, sum } from 'd3-array';
import type { Contribution } from '../../demography/arriaga.ts';
import { arriagaByCause, type CauseTable } from '../../demography/arriaga-causes.ts';
import type { LifeTable } from '../../demography/life-table.ts';
import { endOf } from '../../demography/schedule.ts';
import type { Catalog } from '../../mortality/catalog.ts';
import { causesAt } from '../../mortality/cause-levels.ts';
import { OTHER_CAUSES } from '../../mortality/cause-lists.ts';
import { type AgeSplit, pooledAges, readCausesByAge } from '../../mortality/cause-reading.ts';
import { everyPart, exceedsWhole, isOther } from '../../mortality/cause-shares.ts';
import type { MortalityData } from '../../mortality/data.ts';
import type { Flag } from '../../mortality/flags.ts';
import type { Gender } from '../../mortality/gender.ts';
import type { Observation } from '../../mortality/observation.ts';
import { deathsBehind, withheldAmong } from '../../mortality/suppression.ts';
import { covers, isWithin } from '../../mortality/tiling.ts';
import { overlapSentence } from '../causes/notes.ts';
import type { Context } from '../context.ts';

export interface GapSide {
  country_code: string;
  year: number;
  /** Such as `Japan in 2010`. */
  name: string;
  /** The data set within this side's groups. */
  data: MortalityData;
  table: LifeTable;
  tableRows: Observation[];
}

export interface Gap {
  sides: GapSide[];
  gender: Gender;
  level: number | undefined;
  /** What limits either life table, and so every part of the gap. */
  flags: Flag[];
}

export interface CausePart {
  cause: string;
  /** The cause's contribution at each age, in years. It is NaN where either side lacks the cause. */
  byAge: number[];
  contribution: number | null;
}

export interface CauseParts {
  ages: Contribution[];
  /** The causes that have a figure at some age. The one that did most to make the gap comes first. */
  known: CausePart[];
  unknown: CausePart[];
  other?: CausePart;
}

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
    const split = pooledAges(own);
    const { whole, key } = split;
    return new Map(
      everyPart(split).map((part) => [part.cause, (part[key] ?? Number.NaN) / (whole![key] ?? Number.NaN)]),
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

/** The causes whose part would rest on too few deaths. They go with the other causes, which must have enough too. */
function smallCauses(byAge: AgeSplit[], catalog: Catalog): string[] {
  if (!catalog.minCount) return [];
  const deaths = rollup(
    byAge.flatMap(({ parts }) => parts),
    (rows) => sum(rows, deathsBehind),
    ({ cause }) => cause,
  );
  const unlisted = sum(byAge, ({ whole }) => deathsBehind(whole!)) - sum(deaths.values());
  return [...withheldAmong([...deaths, ['', unlisted] as const], ([, count]) => count, catalog)].map(
    ([cause]) => cause,
  );
}

/** The sum of the parts that are known, or null where none is. */
export function knownSum(years: number[]): number | null {
  if (years.every(Number.isNaN)) return null;
  return Math.abs(sum(years)) > NOTHING ? sum(years) : 0;
}

/** Where the gap cannot be shared among causes, it gives the sentence that says why. */
export async function causeParts(
  { sides, gender, level }: Gap,
  { catalog, signal }: Context,
): Promise<CauseParts | string> {
  const listed = causesAt(catalog, level);
  const splits = await Promise.all(
    sides.map(({ country_code, year, data }) =>
      readCausesByAge(data, { country_code, year, gender }, listed, signal, true),
    ),
  );
  const overlap = splits.flat().find((age) => exceedsWhole(age, catalog));
  if (overlap) return overlapSentence(overlap, level, catalog);
  const bare = sides.find((_, side) => splits[side]!.length === 0);
  if (bare) return `There are no causes by age for ${bare.name}.`;

  const small = splits.flatMap((byAge) => smallCauses(byAge, catalog));
  const named = listed.filter((cause) => !isOther(cause) && !small.includes(cause));
  const [before, after] = sides.map((side, index) => causeTable(side, splits[index]!, named));
  const ages = arriagaByCause(before!, after!);
  const partOf = (cause: string, byAge: number[]): CausePart => ({
    cause,
    byAge,
    contribution: knownSum(byAge),
  });
  const parts = named.map((cause, index) =>
    partOf(
      cause,
      ages.map(({ byCause }) => byCause[index]!),
    ),
  );
  const sign = Math.sign(sum(ages, ({ years }) => years)) || 1;
  const known = parts
    .filter(({ contribution }) => contribution !== null)
    .sort((a, b) => sign * (b.contribution! - a.contribution!));
  if (known.length === 0 && small.length > 0) return 'Each has too few deaths to show.';
  if (known.length === 0) return "No cause has figures on both sides in the life tables' age groups.";
  const left = ages.map(({ other }) => other);
  const hasOther = named.length < listed.length || left.some((years) => Math.abs(years) > NOTHING);
  const unknown = parts.filter((part) => !known.includes(part));
  return { ages, known, unknown, other: hasOther ? partOf(OTHER_CAUSES, left) : undefined };
}
