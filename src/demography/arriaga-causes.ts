// Arriaga's parts by age, shared among causes of death: Preston, Heuveline and Guillot (2001), section 4.5.
import { range, sum } from 'd3-array';
import { arriaga, type Contribution } from './arriaga.ts';
import { type LifeTable, RADIX } from './life-table.ts';
import { PER } from './schedule.ts';

export interface CauseTable {
  table: LifeTable;
  /** From all causes, for each of the table's age groups. */
  rates: number[];
  /** The same for each cause. They must not overlap, and need not be complete. NaN is missing. */
  causes: number[][];
}

export interface CauseContribution extends Contribution {
  /** NaN where either side lacks the cause's rate. */
  byCause: number[];
  /** What the known causes leave of `years`. */
  other: number;
}

/** How far an age's years for each unit of rate may lie from their limit, and still be put down to its own rate. */
const NEAR_LIMIT = 0.1;

const groupsIn = ({ ages }: LifeTable, { from, to }: Contribution): number[] =>
  range(ages.length).filter((index) => ages[index]! >= from && ages[index]! < to);

/** Where a table is finer than the other, its groups are weighed by the years lived in them. */
function rateIn(band: Contribution, table: LifeTable, rates: number[]): number {
  const groups = groupsIn(table, band);
  const lived = sum(groups, (index) => table.Lx[index]);
  if (groups.length === 1 || lived === 0) return rates[groups[0]!]!;
  return groups.reduce((deaths, index) => deaths + table.Lx[index]! * rates[index]!, 0) / lived;
}

/** The limit of an age's part ÷ its change of rate: the years lived at that age, times the years that a death there costs. */
function limitAt(band: Contribution, first: LifeTable, second: LifeTable): number {
  const lived = sum(groupsIn(first, band), (index) => first.Lx[index]) / RADIX;
  const [start, end = start] = [band.from, band.to].map((age) => second.ex[second.ages.indexOf(age)]);
  return (-lived * (start! + end!)) / 2 / PER;
}

/** Each of `values` as a part of their sum, whatever its sign. Nothing where all are zero. */
function weightsOf(values: number[]): number[] | undefined {
  const total = sum(values, Math.abs);
  return total > 0 ? values.map((value) => Math.abs(value) / total) : undefined;
}

/** What the causes leave of the whole counts as one more. A missing cause is part of that. */
function withOther(whole: number, causes: number[]): number[] {
  const other = whole - sum(causes);
  return [...causes.map((value) => value || 0), Math.abs(other) < 1e-9 ? 0 : other];
}

/**
 * Each age's part is shared by the causes' parts in its change of rate. Near equal rates that is 0/0, and worse, since a part
 * also moves a little with the ages next to it. The limit is then used, and what it leaves goes to the causes that changed.
 */
export function arriagaByCause(first: CauseTable, second: CauseTable): CauseContribution[] {
  const ages = arriaga(first.table, second.table).map((band) => {
    const [before, after] = [first, second].map(({ table, rates, causes }) => ({
      whole: rateIn(band, table, rates),
      causes: causes.map((own) => rateIn(band, table, own)),
    }));
    const change = after!.whole - before!.whole;
    const known = after!.causes.map((rate, cause) => rate - before!.causes[cause]!);
    const limit = limitAt(band, first.table, second.table);
    const isNear = Math.abs(band.years / change / limit - 1) <= NEAR_LIMIT;
    const yearsPerRate = isNear ? band.years / change : limit;
    return {
      band,
      known,
      parts: withOther(change, known).map((own) => own * yearsPerRate),
      left: isNear ? 0 : band.years - change * limit,
      levels: withOther(
        after!.whole,
        after!.causes.map((rate, cause) => (Number.isNaN(known[cause]) ? 0 : rate)),
      ),
    };
  });
  const overAllAges = range(first.causes.length + 1).map((cause) =>
    sum(ages, ({ parts }) => Math.abs(parts[cause]!)),
  );
  return ages.map(({ band, known, parts, left, levels }) => {
    const weights = weightsOf(parts) ?? weightsOf(overAllAges) ?? weightsOf(levels);
    const byCause = known.map((change, cause) =>
      Number.isNaN(change) ? change : parts[cause]! + left * (weights?.[cause] ?? 0),
    );
    return { ...band, byCause, other: band.years - sum(byCause) };
  });
}
