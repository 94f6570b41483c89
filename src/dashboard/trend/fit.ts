import {
  type Joinpoint,
  joinpoint,
  MAX_JOINS,
  yearsToChoose,
  yearsToFit,
} from '../../demography/joinpoint.ts';
import { shocks } from '../../demography/shocks.ts';
import { counted } from '../../format.ts';
import type { Catalog } from '../../mortality/catalog.ts';
import { hasFlag } from '../../mortality/flags.ts';
import type { Metric } from '../../mortality/metric.ts';
import type { Value } from '../../mortality/observation.ts';
import { isPartial } from '../../mortality/partial-years.ts';
import { yearsNamed } from '../words/naming.ts';

export interface TrendFit {
  /** There is no fit when the years are too few. */
  fit?: Joinpoint;
  /** What the years are too few for. */
  shortage?: string;
  /** Why the fit should not be quoted as it stands. */
  warnings?: string[];
  notes: string[];
}

/** A year weighs (rate ÷ its standard error)². That is its deaths for a crude rate, and they stand in where there is no error. */
function weightsOf(
  { interval }: Metric,
  rows: Value[],
  { kind }: Catalog,
): { weights?: number[]; words: string } {
  if (kind === 'counted' && interval) {
    if (rows.every(({ error }) => error))
      return { weights: rows.map((row) => (row.value! / row.error!) ** 2), words: 'by its precision' };
    if (rows.every(({ deaths }) => deaths))
      return { weights: rows.map(({ deaths }) => deaths!), words: 'by its deaths' };
  }
  return { words: 'equally' };
}

function tooFew(purpose: string, needed: number, count: number): string | undefined {
  return count < needed
    ? `There are too few years ${purpose}: that takes ${needed} with a rate above zero, and this choice has ${count || 'none'}.`
    : undefined;
}

/** A longer segment has too many other years for a shock to bend it far. */
const SHORT_SEGMENT = 6;

function warningsOn({ segments }: Joinpoint, rows: Value[], catalog: Catalog): string[] {
  const short = segments.length > 1 ? segments.filter(({ from, to }) => to - from <= SHORT_SEGMENT) : [];
  const bending = shocks(rows.map((row) => row.value!))
    .map((index) => rows[index]!)
    .filter(({ year }) => short.some(({ from, to }) => year >= from && year <= to));
  const rounded = rows.filter((row) => hasFlag(row, 'rounded'));
  return [
    bending.length > 0 &&
      `The rate in ${yearsNamed(bending, catalog)} stands far above the years on both sides. Such a shock bends the segments beside it, so their turns and slopes may be no lasting trend. Choose years before or after it to see the trend alone.`,
    rounded.length > 0 &&
      `This trend is unreliable, because it rests on a few rounded estimates of deaths in ${yearsNamed(rounded, catalog)}.`,
  ].filter((warning) => warning !== false);
}

/** Fits the whole years that have a rate above zero, and says how. Without `joins`, their number is chosen. */
export function fitTrend(
  metric: Metric,
  rows: Value[],
  joins: number | undefined,
  catalog: Catalog,
): TrendFit {
  const whole = rows.filter(({ year, country_code }) => !isPartial(catalog, year, country_code));
  const usable = whole.filter((row) => row.value! > 0);
  const zeros = whole.filter((row) => row.value === 0);
  const notes =
    zeros.length > 0
      ? [
          `A rate of zero has no logarithm, so the fit leaves out ${yearsNamed(zeros, catalog)} and runs too high. A wider age group may have no such years.`,
        ]
      : [];
  const purpose = joins ? `for ${counted(joins, 'join')}` : 'for a trend';
  const shortage = tooFew(purpose, yearsToFit(joins ?? 0), usable.length);
  if (shortage) return { shortage, notes };

  const { weights, words } = weightsOf(metric, usable, catalog);
  const fit = joinpoint(
    usable.map((row, index) => ({
      year: row.year,
      rate: row.value!,
      weight: weights?.[index] ?? 1,
    })),
    joins,
  );
  const found = fit.segments.length - 1;
  return {
    fit,
    warnings: warningsOn(fit, usable, catalog),
    shortage: joins === undefined ? tooFew('to look for a turn', yearsToChoose(1), usable.length) : undefined,
    notes: [
      `By joinpoint regression on ${counted(usable.length, 'year')}, each weighted ${words}, with ${found === 0 ? 'no join' : counted(found, 'join')}.`,
      ...(joins === undefined && found === MAX_JOINS
        ? [`${MAX_JOINS} joins are the most that are tried. A shorter span of years may show more.`]
        : []),
      ...notes,
    ],
  };
}
