import { greatest, mean, pairs } from 'd3-array';
import { formatNumber } from '../../format.ts';
import { describeBand } from '../../mortality/age.ts';
import type { Catalog } from '../../mortality/catalog.ts';
import { hasFlag } from '../../mortality/flags.ts';
import { LIFE_EXPECTANCY } from '../../mortality/metrics.ts';
import type { Value } from '../../mortality/observation.ts';
import { valueNotes } from '../figure/notes.ts';
import { yearsNamed } from '../words/naming.ts';
import { type Forecast, MAX_EXPECTANCY, PANDEMIC_YEARS } from './model.ts';

/** Under this, a shift does not show in a printed life expectancy. */
const NOTED_SHIFT = 0.1;

/** A 95% band this many years wide holds most of the world's countries. */
const USELESS_WIDTH = 25;

const OWN_PROJECTION =
  "This is Graunt's own projection, not the publisher's. It assumes that each age's rate goes on changing as it did in the fitted years.";
const LIMITS_OF_BANDS =
  'The bands hold only the year-to-year swings of mortality as a whole, and the doubt about its mean pace. They leave out errors in the data, a change of pace or of the ages that gain, and any war or epidemic unlike those of the fitted years. In back-tests they held less often than their names say.';

interface Fitting {
  /** Every chosen year that is no publisher's projection. */
  observed: Value[];
  /** The years of the pandemic, where the user chose to leave them out. */
  skipped: Value[];
  horizon: number;
  passesOverProjections: boolean;
}

/** Leaving out the pandemic is advised only where it is what swings the rates most. */
function adviceOn(history: Forecast['history']): string {
  const levels = history.map(({ year, rates }) => ({ year, level: mean(rates, (rate) => Math.log(rate))! }));
  const swing = greatest(pairs(levels), ([earlier, later]) => Math.abs(later.level - earlier.level))!;
  const isPandemic = swing.some(({ year }) => PANDEMIC_YEARS.includes(year));
  return `Try ${isPandemic ? 'leaving out 2020 to 2022' : 'fitting other years'}: the rates swing most from ${swing[0].year} to ${swing[1].year}.`;
}

/** Why a forecast should not be quoted, if it should not. */
export function warningOn({ start, history, ahead }: Forecast): string | undefined {
  const { lower, lower80, upper80, upper } = ahead.at(-1)!.lifeExpectancy;
  if (hasFlag(start, 'rounded'))
    return 'This projection is unreliable, because it rests on a few rounded estimates of deaths.';
  if (upper - lower > USELESS_WIDTH)
    return `The band is too wide to say much, because the fitted years hold a shock or no steady trend. ${adviceOn(history)}`;
  // Life expectancy then peaks within the range of k.
  if (upper === upper80 && lower < lower80 - NOTED_SHIFT)
    return `The model fits badly: rates at some ages rose as others fell, which cuts off the top of the band. ${adviceOn(history)}`;
  return undefined;
}

/** What limits the fit, and so every figure that comes from it. */
export function fitNotes(
  forecast: Forecast,
  { observed, skipped, horizon, passesOverProjections }: Fitting,
  catalog: Catalog,
): string[] {
  const { start, history, ahead } = forecast;
  const unsound = observed.filter(
    (row) => row.value !== null && !skipped.includes(row) && !history.some(({ year }) => year === row.year),
  );
  return [
    warningOn(forecast),
    OWN_PROJECTION,
    passesOverProjections && `The publisher's projections, from ${catalog.projectedFrom} on, are not fitted.`,
    skipped.length > 0 && `Left out of the fit and the back-test's score: ${yearsNamed(skipped, catalog)}.`,
    unsound.length > 0 &&
      `Not fitted, because an age group has no rate or the oldest are too few: ${yearsNamed(unsound, catalog)}.`,
    start.year < observed.at(-1)!.year &&
      `The projection starts from the rates of ${start.year}, the last fitted year.`,
    PANDEMIC_YEARS.includes(start.year) &&
      `The projection starts from ${start.year}, so it carries any excess deaths of that pandemic year into every later one. The box above leaves those years out.`,
    ahead.length < horizon &&
      `The projection ends in ${ahead.at(-1)!.year}, after which its band would no longer lie between 0 and ${MAX_EXPECTANCY} years.`,
    ...valueNotes(LIFE_EXPECTANCY, observed, (some) => yearsNamed(some, catalog), catalog),
  ].filter((note) => typeof note === 'string');
}

export const expectancyNotes = ({ start, shift }: Forecast): string[] => [
  LIMITS_OF_BANDS,
  ...(Math.abs(shift) >= NOTED_SHIFT
    ? [
        `The model's own life table for ${start.year} is ${formatNumber(Math.abs(shift), 1)} years ${shift > 0 ? 'lower' : 'higher'} than the observed one, as it treats the oldest ages and those with no deaths differently. The projection is moved by as much.`,
      ]
    : []),
];

export function rateNotes({ bands, pooled, hadZeros, history, ahead }: Forecast): string[] {
  const { rates, counts } = history.at(-1)!;
  const open = describeBand(bands.at(-1)!);
  const rising = ahead.at(-1)!.rates.filter(({ value }, age) => value > rates[age]!).length;
  return [
    "The bands leave out each age's own swings, so they are too narrow, most of all at ages whose rate has hardly changed.",
    rising > 0 && `The projected rate rises in ${rising} of the ${bands.length} age groups.`,
    pooled &&
      (counts
        ? `The oldest ages are pooled into ${open}.`
        : `Rates with no counts cannot be pooled, so the youngest rate in ${open} stands for the whole group.`),
    hadZeros &&
      (counts
        ? 'An age group with no deaths in a year is given half a death.'
        : 'A rate of zero is taken as half the lowest at that age.'),
    !counts && "With no counts, the model is not refitted to each year's deaths.",
  ].filter((note) => typeof note === 'string');
}
