// Causes as parts of all deaths. Only here are causes added up, and only after `exceedsWhole` has found no overlap.

import { greatest, sum } from 'd3-array';
import type { Catalog } from './catalog.ts';
import { illDefinedCauses, wholeCause } from './cause-levels.ts';
import { OTHER_CAUSES } from './cause-lists.ts';
import { type Flag, flagsWeighing, hasFlag } from './flags.ts';
import type { Observation } from './observation.ts';
import { highestFirst, rank } from './rank.ts';
import { deathsBehind, isSmall, withheld, withheldAmong, withheldIfSmall } from './suppression.ts';

/** A file's own cause of that name joins the remainder, and is never ranked. */
export const isOther = (cause: string): boolean => cause.toLowerCase() === OTHER_CAUSES.toLowerCase();

/** The keys of the metrics that causes can be ranked by, the best first. */
const KEYS = ['deaths', 'rate', 'standardized_rate'] as const;

export type CauseCell = Observation & { standardized_rate?: number | null };

/** The causes of one place, year, sex and age group. All of them have one population, so their rates add up as deaths do. */
export interface CauseSplit {
  whole?: CauseCell;
  causes: string[];
  /** Only those of `causes` that have a row, since a file may have thousands and few in any one year. */
  parts: CauseCell[];
  /** What stands for each of the others. Among complete causes it has zeros. */
  absent: CauseCell;
  /** The rows of the ill-defined causes, which need not be among `causes`. */
  illDefined: CauseCell[];
  /** Some counts are withheld. Its other causes are then among `parts`, since the remainder would hold those too. */
  hasWithheld?: boolean;
  /** What is ranked and shared out. */
  key: (typeof KEYS)[number];
}

export type CauseRow = CauseCell & {
  rank: number | null;
  /** Per cent of all causes. */
  share: number | null;
};

function blankRow(
  { country_code, country_name, year, age_group, gender }: Observation,
  cause: string,
): CauseCell {
  const figures = { deaths: null, rate: null, population: null };
  return { country_code, country_name, year, age_group, gender, cause, ...figures, flags: [] };
}

/** How many of the causes have this figure. */
function countKnown({ causes, parts, absent }: Omit<CauseSplit, 'key'>, key: CauseSplit['key']): number {
  const withoutRow = absent[key] == null ? 0 : causes.length - parts.length;
  return parts.filter((part) => part[key] != null).length + withoutRow;
}

export const hasAnyCause = (split: CauseSplit): boolean =>
  countKnown(split, split.key) > 0 || Boolean(split.hasWithheld);

/** Splits the rows of one cell, of which there must be some. Causes that are not among `causes` are left out. */
export function splitter(causes: string[], catalog: Catalog): (rows: CauseCell[]) => CauseSplit {
  const [{ causesComplete }, total, illDefined] = [
    catalog,
    wholeCause(catalog),
    new Set(illDefinedCauses(catalog)),
  ];
  const order = new Map(causes.map((cause, index) => [cause, index]));
  return (rows) => {
    const whole = rows.find(({ cause }) => cause === total);
    const parts = rows
      .filter(({ cause }) => order.has(cause))
      .sort((a, b) => order.get(a.cause)! - order.get(b.cause)!);
    const absent = blankRow(rows[0]!, '');
    for (const key of KEYS) if (causesComplete && whole?.[key] != null) absent[key] = 0;
    const split = {
      whole,
      causes,
      parts,
      absent,
      illDefined: rows.filter(({ cause }) => illDefined.has(cause)),
    };
    const made = { ...split, key: greatest(KEYS, (key) => countKnown(split, key))! };
    return catalog.minCount ? withoutSmallCauses(made, catalog) : made;
  };
}

/** A row for each cause, whether or not the files have one. */
export function everyPart({ causes, parts, absent }: CauseSplit): CauseCell[] {
  const byCause = new Map(parts.map((part) => [part.cause, part]));
  return causes.map((cause) => byCause.get(cause) ?? { ...absent, cause });
}

/** Publishers' figures with many decimals still disagree in the last of them. */
const RELATIVE_ROUNDING = 0.001;

/** The last decimal place that any of the values uses. */
const unitOf = (values: number[]): number =>
  [1, 0.1, 0.01].find((unit) =>
    values.every((value) => Math.abs(value / unit - Math.round(value / unit)) < 1e-6),
  ) ?? 0;

/** Whether the causes add up to more than all causes, by more than rounding can explain. Counted deaths have none. */
export function exceedsWhole(split: CauseSplit, { kind, ages }: Catalog): boolean {
  const { whole, parts, key } = split;
  const total = whole?.[key];
  if (total == null) return false;
  const values = parts.flatMap((part) => part[key] ?? []);
  const unit = unitOf([total, ...values]);
  if (kind === 'counted' && key === 'deaths' && unit === 1) return sum(values) > total;
  // In a sum of ages the errors partly cancel, and grow as the root of their number.
  const cells = parts.some((part) => hasFlag(part, 'derived')) ? Math.sqrt(ages.length) : 1;
  const rounding = (cells * unit * (countKnown(split, key) + 1)) / 2;
  return sum(values) - total > Math.max(rounding, RELATIVE_ROUNDING * total);
}

/** What the named causes leave of the whole, unless that is too little to tell from nothing. */
function remainder({ whole, key }: CauseSplit, named: CauseCell[], own?: CauseCell): CauseCell | undefined {
  const known = named.filter((part) => part[key] != null);
  const leftOf = (one: CauseSplit['key']): number | null =>
    whole![one] == null || known.some((part) => part[one] == null)
      ? null
      : Math.max(0, whole![one] - sum(known, (part) => part[one]));
  const [total, left] = [whole![key]!, leftOf(key)!];
  if (left - (own?.[key] ?? 0) <= Math.min(0.5, total / 10_000)) return own;
  return {
    ...blankRow(whole!, OTHER_CAUSES),
    deaths: leftOf('deaths'),
    // The causes' own rates are often rounded, or withheld for few deaths.
    rate: key === 'deaths' && whole!.rate !== null ? (whole!.rate * left) / total : leftOf('rate'),
    standardized_rate: leftOf('standardized_rate'),
  };
}

/** Shares give back the whole, so a cause that is withheld must not follow from the rest. */
function withoutSmallCauses(split: CauseSplit, catalog: Catalog): CauseSplit {
  const { whole, causes, illDefined, key } = split;
  const [named, own] = [
    split.parts.filter(({ cause }) => !isOther(cause)),
    split.parts.find(({ cause }) => isOther(cause)),
  ];
  const other = whole?.[key] && !exceedsWhole(split, catalog) ? remainder(split, named, own) : own;
  const parts = other ? [...named, other] : named;
  const hidden = whole
    ? withheldAmong(parts, deathsBehind, catalog)
    : new Set(parts.filter((part) => isSmall(deathsBehind(part), catalog)));
  const shown = (row: CauseCell): CauseCell =>
    hidden.has(row) ? withheld(row, catalog) : withheldIfSmall(row, catalog);
  // The ill-defined causes may be a part of the others, whose rest would follow from them.
  const tellsRest = (row: CauseCell): boolean =>
    other !== undefined &&
    !parts.includes(row) &&
    (hidden.has(other) || isSmall(other.deaths! - row.deaths!, catalog));
  const made = {
    ...split,
    whole: whole && shown(whole),
    illDefined: illDefined.map((row) => (tellsRest(row) && row.deaths ? withheld(row, catalog) : shown(row))),
  };
  if (hidden.size === 0) return made;
  return {
    ...made,
    causes: own || !other ? causes : [...causes, OTHER_CAUSES],
    parts: parts.map(shown),
    hasWithheld: true,
  };
}

/** The rank of each cause that has any deaths. They share one population, so none is set apart for its few deaths. */
export function causeRanks({ parts, key }: CauseSplit): Map<string, number> {
  const named = parts.filter(({ cause }) => !isOther(cause));
  const { positions } = rank(
    named.map(({ cause, [key]: value }) => ({ cause, flags: [], value: value || null })),
  );
  return new Map([...positions].map(([{ cause }, position]) => [cause, position]));
}

/** A row was read for one metric and may be ranked by another, so only the ranked figure says whether it has a value. */
function flagsFor(row: CauseCell, key: CauseSplit['key']): Flag[] {
  const reasons = flagsWeighing(row, 'withholds');
  if (row[key] != null) return row.flags.filter((flag) => !reasons.includes(flag));
  return reasons.length > 0 ? row.flags : [{ code: 'no-data' }, ...row.flags];
}

/** Every cause: the largest first, then those with no figure, then the other causes. */
export function causeRows(split: CauseSplit, mayAddUp: boolean): CauseRow[] {
  const { whole, key } = split;
  const total = (mayAddUp && whole?.[key]) || undefined;
  const [parts, ranks] = [everyPart(split), causeRanks(split)];
  const named = highestFirst(
    parts.filter(({ cause }) => !isOther(cause)).map((part) => ({ part, value: part[key] ?? null })),
  ).map(({ part }) => part);
  const own = parts.find(({ cause }) => isOther(cause));
  const other = total && !split.hasWithheld ? remainder(split, named, own) : own;
  return [...named, ...(other ? [other] : [])].map((row) => ({
    ...row,
    flags: flagsFor(row, key),
    rank: ranks.get(row.cause) ?? null,
    share: total && row[key] != null ? (100 * row[key]) / total : null,
  }));
}
