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
import { type Metric, metricValue } from '../../mortality/metrics.ts';
import type { Measurement } from '../../mortality/observation.ts';
import { yearsNamed } from '../naming.ts';
import { restsOnRounding } from '../points.ts';

export interface TrendFit {
  /** Absent when the years are too few. */
  fit?: Joinpoint;
  /** What the years are too few for. */
  shortage?: string;
  /** Why the fit should not be quoted as it stands. */
  warnings?: string[];
  notes: string[];
}

/** (rate ÷ its standard error)², which is the deaths for a crude rate. Deaths also stand in where a year has no error. */
function weighing(
  { key }: Metric,
  rows: Measurement[],
  { kind }: Catalog,
): { weights?: number[]; words: string } {
  if (kind === 'counted' && (key === 'rate' || key === 'standardized_rate')) {
    if (key === 'standardized_rate' && rows.every(({ error }) => error))
      return { weights: rows.map((row) => (row[key]! / row.error!) ** 2), words: 'by its precision' };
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

function warningsOn(
  { segments }: Joinpoint,
  metric: Metric,
  rows: Measurement[],
  catalog: Catalog,
): string[] {
  const short = segments.length > 1 ? segments.filter(({ from, to }) => to - from <= SHORT_SEGMENT) : [];
  const bending = shocks(rows.map((row) => metricValue(metric, row)!))
    .map((index) => rows[index]!)
    .filter(({ year }) => short.some(({ from, to }) => year >= from && year <= to));
  const rounded = rows.filter(restsOnRounding);
  return [
    bending.length > 0 &&
      `The rate in ${yearsNamed(bending, catalog)} stands far above the years on both sides. Such a shock bends the segments beside it, so their turns and slopes may be no lasting trend. Choose years before or after it to see the trend alone.`,
    rounded.length > 0 &&
      `This trend is unreliable, because it rests on a few rounded estimates of deaths in ${yearsNamed(rounded, catalog)}.`,
  ].filter((warning) => warning !== false);
}

/** Fits the rows that have a rate above zero, and says how. Without `joins`, their number is chosen. */
export function fitTrend(
  metric: Metric,
  rows: Measurement[],
  joins: number | undefined,
  catalog: Catalog,
): TrendFit {
  const usable = rows.filter((row) => metricValue(metric, row)! > 0);
  const zeros = rows.filter((row) => metricValue(metric, row) === 0);
  const notes =
    zeros.length > 0
      ? [
          `A rate of zero has no logarithm, so the fit leaves out ${yearsNamed(zeros, catalog)} and runs too high. A wider age group may have no such years.`,
        ]
      : [];
  const purpose = joins ? `for ${counted(joins, 'join')}` : 'for a trend';
  const shortage = tooFew(purpose, yearsToFit(joins ?? 0), usable.length);
  if (shortage) return { shortage, notes };

  const { weights, words } = weighing(metric, usable, catalog);
  const fit = joinpoint(
    usable.map((row, index) => ({
      year: row.year,
      rate: metricValue(metric, row)!,
      weight: weights?.[index] ?? 1,
    })),
    joins,
  );
  const found = fit.segments.length - 1;
  return {
    fit,
    warnings: warningsOn(fit, metric, usable, catalog),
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
