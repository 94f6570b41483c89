// Causes as parts of all deaths. Only here are causes added up, and only after `exceedsWhole` has found no overlap.
import { greatest, rank, sum } from 'd3-array';
import type { Catalog } from './catalog.ts';
import { ALL_CAUSES, type Measurement } from './observation.ts';

export const OTHER_CAUSES = 'Other causes';
/** A file's own cause of that name joins the remainder, and is never ranked. */
export const isOther = (cause: string): boolean => cause.toLowerCase() === OTHER_CAUSES.toLowerCase();

/** The causes of one place, year, sex and age group. All of them have one population, so their rates add up as deaths do. */
export interface CauseSplit {
  whole?: Measurement;
  /** One for each cause, whether or not it has figures. */
  parts: Measurement[];
  /** What is ranked and shared out. */
  key: (typeof KEYS)[number];
}

export type CauseRow = Measurement & {
  rank: number | null;
  /** Per cent of all causes. */
  share: number | null;
};

const KEYS = ['deaths', 'rate', 'standardized_rate'] as const;

export const RANKED_BY = {
  deaths: 'deaths',
  rate: 'death rate',
  standardized_rate: 'age-standardized death rate',
};

/** `rows` are of one cell, and hold at least one cause. */
export function splitOf(rows: Measurement[], causes: string[], { causesComplete }: Catalog): CauseSplit {
  const byCause = new Map(rows.map((row) => [row.cause, row]));
  const whole = byCause.get(ALL_CAUSES);
  // Among complete causes, one with no row had no deaths.
  const zeros = KEYS.filter((key) => causesComplete && whole?.[key] != null).map((key) => [key, 0]);
  const parts = causes.map(
    (cause): Measurement =>
      byCause.get(cause) ?? { ...blankRow(rows[0]!, cause), ...Object.fromEntries(zeros) },
  );
  const key = greatest(KEYS, (one) => parts.filter((part) => part[one] != null).length)!;
  return { whole, parts, key };
}

function blankRow(
  { country_code, country_name, year, age_group, gender }: Measurement,
  cause: string,
): Measurement {
  const figures = { deaths: null, rate: null, population: null };
  return { country_code, country_name, year, age_group, gender, cause, ...figures };
}

/** Publishers' figures with many decimals still disagree in the last of them. */
const RELATIVE_ROUNDING = 0.001;

/** The last decimal place that any of the values uses. */
const unitOf = (values: number[]): number =>
  [1, 0.1, 0.01].find((unit) =>
    values.every((value) => Math.abs(value / unit - Math.round(value / unit)) < 1e-6),
  ) ?? 0;

/** Whether the causes add up to more than all causes, by more than rounding can explain. Counted deaths have none. */
export function exceedsWhole({ whole, parts, key }: CauseSplit, { kind, ages }: Catalog): boolean {
  const total = whole?.[key];
  if (total == null) return false;
  const values = parts.flatMap((part) => part[key] ?? []);
  const unit = unitOf([total, ...values]);
  if (kind === 'counted' && key === 'deaths' && unit === 1) return sum(values) > total;
  // In a sum of ages the errors partly cancel, and grow as the root of their number.
  const cells = parts.some(({ derived }) => derived) ? Math.sqrt(ages.length) : 1;
  return sum(values) - total > Math.max((cells * unit * (values.length + 1)) / 2, RELATIVE_ROUNDING * total);
}

/** What the named causes leave of the whole, unless that is too little to tell from nothing. */
function remainder(
  { whole, key }: CauseSplit,
  named: Measurement[],
  own?: Measurement,
): Measurement | undefined {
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

/** Largest first, then those with no figure, then the other causes. Equal causes share a rank, and one with no deaths has none. */
export function rankedRows(split: CauseSplit, mayAddUp: boolean): CauseRow[] {
  const { whole, parts, key } = split;
  const total = (mayAddUp && whole?.[key]) || undefined;
  const named = parts.filter(({ cause }) => !isOther(cause)).sort((a, b) => (b[key] ?? -1) - (a[key] ?? -1));
  const own = parts.find(({ cause }) => isOther(cause));
  const other = total ? remainder(split, named, own) : own;
  const ranks = rank(named.map((part) => -(part[key] ?? 0)));
  return [...named, ...(other ? [other] : [])].map((row, index) => ({
    ...row,
    rank: row !== other && row[key] ? ranks[index]! + 1 : null,
    share: total && row[key] != null ? (100 * row[key]) / total : null,
  }));
}
