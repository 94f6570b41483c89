import {
  type Joinpoint,
  joinpoint,
  MAX_JOINS,
  type Segment,
  yearsToChoose,
  yearsToFit,
} from '../../demography/joinpoint.ts';
import { shockYears } from '../../demography/shocks.ts';
import { departure, noiseOf, type Stretch } from '../../demography/uneven.ts';
import { counted } from '../../format.ts';
import type { Catalog } from '../../mortality/catalog.ts';
import { hasFlag } from '../../mortality/flags.ts';
import type { Metric } from '../../mortality/metric.ts';
import type { Value } from '../../mortality/observation.ts';
import { isPartial } from '../../mortality/partial-years.ts';
import { isUnranked } from '../../mortality/rank.ts';
import { isSkipped } from '../form/skip-field.ts';
import { yearsNamed } from '../words/naming.ts';
import { type Note, type Warning, warning } from '../words/warnings.ts';

export interface CheckedSegment extends Segment {
  /** Its years do not keep to its pace, for a shock among them or for a `stretch` with another. */
  isUneven: boolean;
  stretch?: Stretch;
}

export type CheckedFit = Omit<Joinpoint, 'segments'> & { segments: CheckedSegment[] };

export interface TrendFit {
  /** There is no fit when the years are too few. */
  fit?: CheckedFit;
  shocks?: Value[];
  /** What the years are too few for. */
  shortage?: string;
  /** Why the fit should not be quoted as it stands. */
  warnings?: Warning[];
  notes: Note[];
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

/** A shock raises a rate by a twentieth, and by more than noise alone often does. */
const SHOCK = { least: 0.05, swings: 6 };

function checked(fit: Joinpoint, rows: Value[], shocks: number[]): CheckedFit {
  const points = rows.map(({ year, value }) => ({ x: year, y: Math.log(value!) }));
  const segments = fit.segments.map((segment): CheckedSegment => {
    const isWithin = (year: number): boolean => year >= segment.from && year <= segment.to;
    const own = points.filter(({ x }) => isWithin(x));
    const ordinary = own.filter(({ x }) => !shocks.includes(x));
    const noise = Math.max(noiseOf(ordinary), noiseOf(points));
    const stretch = departure(ordinary, Math.log1p(segment.change.value / 100), noise);
    return { ...segment, stretch, isUneven: Boolean(stretch) || ordinary.length < own.length };
  });
  return { ...fit, segments };
}

function warningsOn(shocks: Value[], rows: Value[], catalog: Catalog): Warning[] {
  const [weak, withheld] = [
    rows.filter((row) => row.value! > 0 && isUnranked(row)),
    rows.filter((row) => hasFlag(row, 'suppressed')),
  ];
  const warnings = [
    shocks.length > 0 && {
      text: `The rate stood far above its usual course in ${yearsNamed(shocks, catalog)}. Such a shock draws the joins and bends the segments, so their turns and slopes may be no lasting trend.`,
      caution: `The fit is bent by the high rates of ${yearsNamed(shocks, catalog)}.`,
    },
    withheld.length > 0 && {
      text: `The fit runs too high, since it leaves out ${yearsNamed(withheld, catalog)} for having too few deaths to show.`,
      caution: 'Runs too high, since years with few deaths are withheld.',
    },
    weak.length > 0 && {
      text: `This trend is unreliable, because it rests on so few deaths in ${yearsNamed(weak, catalog)}.`,
    },
  ];
  return warnings.filter((one) => one !== false);
}

/** Fits the whole years that have a rate above zero, and says how. Without `joins`, their number is chosen. */
export function fitTrend(
  metric: Metric,
  rows: Value[],
  { joins, skip }: { joins?: number; skip: string },
  catalog: Catalog,
): TrendFit {
  const skipped = rows.filter(({ year, value }) => value !== null && isSkipped(skip, year));
  const whole = rows.filter(
    (row) => !isPartial(catalog, row.year, row.country_code) && !skipped.includes(row),
  );
  const usable = whole.filter((row) => row.value! > 0);
  const zeros = whole.filter((row) => row.value === 0);
  const notes: Note[] =
    zeros.length > 0
      ? [
          warning(
            `A rate of zero has no logarithm, so the fit leaves out ${yearsNamed(zeros, catalog)} and runs too high. A wider age group may have no such years.`,
          ),
        ]
      : [];
  if (skipped.length > 0) notes.push(`Left out of the fit, as chosen: ${yearsNamed(skipped, catalog)}.`);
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
  const years = shockYears(
    usable.map(({ year, value }) => ({ year, level: Math.log(value!) })),
    SHOCK,
  );
  const shocks = usable.filter(({ year }) => years.includes(year));
  return {
    fit: checked(fit, usable, years),
    shocks,
    warnings: warningsOn(shocks, whole, catalog),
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
