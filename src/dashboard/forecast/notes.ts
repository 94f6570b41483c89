import { formatNumber } from '../../format.ts';
import { describeBand } from '../../mortality/age.ts';
import type { Catalog } from '../../mortality/catalog.ts';
import { LIFE_EXPECTANCY } from '../../mortality/metrics.ts';
import type { Value } from '../../mortality/observation.ts';
import { isUnranked } from '../../mortality/rank.ts';
import { valueNotes } from '../figure/notes.ts';
import { yearsNamed } from '../words/naming.ts';
import { type Notes, type Warning, warning } from '../words/warnings.ts';
import { type Forecast, MAX_EXPECTANCY } from './model.ts';

/** Under this, a shift does not show in a printed life expectancy. */
const NOTED_SHIFT = 0.1;

/** A 95% band this many years wide holds most of the world's countries. */
const USELESS_WIDTH = 25;

const OWN_PROJECTION =
  "This is Graunt's own projection, not the publisher's. It assumes that each age's rate goes on changing as it did in the fitted years.";
const BANDS =
  "The bands are sized from the errors that this method made in the past, for every country in the UN's figures. Methods gives how often they held. They leave out errors in the data.";

interface Fitting {
  /** Every chosen year that is no publisher's projection. */
  observed: Value[];
  /** The years that the user chose to leave out. */
  skipped: Value[];
  horizon: number;
  passesOverProjections: boolean;
}

export const fittedShocks = ({ shocks, start }: Forecast): Value[] =>
  shocks.filter(({ year }) => year < start.year);

/** Why a forecast should not be quoted as it stands, the gravest first. */
export function warningsOn(forecast: Forecast, catalog: Catalog): Warning[] {
  const { start, shocks, ahead } = forecast;
  const { lower, upper } = ahead.at(-1)!.lifeExpectancy;
  const passed = yearsNamed(
    shocks.filter(({ year }) => year > start.year),
    catalog,
  );
  const warnings = [
    isUnranked(start) && {
      text: 'This projection is unreliable, because it rests on so few deaths.',
      caution: 'Too few deaths to rely on.',
    },
    passed && {
      text: `It starts from ${start.year}, because life expectancy fell sharply in ${passed}, and it assumes that this shock will pass.`,
      caution: `Assumes that the shock of ${passed} will pass.`,
    },
    upper - lower > USELESS_WIDTH && {
      text: `The band is too wide to say much about ${ahead.at(-1)!.year}.`,
      caution: 'The band is too wide to say much.',
    },
  ];
  return warnings.filter((one) => typeof one === 'object');
}

/** What limits the fit, and so every figure that comes from it. */
export function fitNotes(
  forecast: Forecast,
  { observed, skipped, horizon, passesOverProjections }: Fitting,
  catalog: Catalog,
): Notes {
  const { start, history, ahead, shocks, hasOnePace } = forecast;
  const unsound = observed.filter(
    (row) =>
      row.value !== null &&
      ![...skipped, ...shocks].includes(row) &&
      !history.some(({ year }) => year === row.year),
  );
  const within = fittedShocks(forecast);
  return [
    ...warningsOn(forecast, catalog),
    warning(OWN_PROJECTION),
    BANDS,
    passesOverProjections && `The publisher's projections, from ${catalog.projectedFrom} on, are not fitted.`,
    skipped.length > 0 && `Left out of the fit and the back-test's score: ${yearsNamed(skipped, catalog)}.`,
    within.length > 0 &&
      warning(
        `The fitted years hold a shock, which may move the pace and widen the bands: ${yearsNamed(within, catalog)}.`,
      ),
    hasOnePace &&
      'There are too few deaths to tell which ages gain most, so every age is taken to change at one pace.',
    unsound.length > 0 &&
      `Not fitted, because an age group has no rate or the oldest are too few: ${yearsNamed(unsound, catalog)}.`,
    start.year < observed.at(-1)!.year &&
      `The projection starts from the rates of ${start.year}, the last fitted year.`,
    ahead.length < horizon &&
      `The projection ends in ${ahead.at(-1)!.year}, after which its band would no longer lie between 0 and ${MAX_EXPECTANCY} years.`,
    ...valueNotes(LIFE_EXPECTANCY, observed, (some) => yearsNamed(some, catalog), catalog),
  ];
}

export const expectancyNotes = ({ start, shift }: Forecast): string[] =>
  Math.abs(shift) >= NOTED_SHIFT
    ? [
        `The model's own life table for ${start.year} is ${formatNumber(Math.abs(shift), 1)} years ${shift > 0 ? 'lower' : 'higher'} than the observed one, as it treats the oldest ages and those with no deaths differently. The projection is moved by as much.`,
      ]
    : [];

export function rateNotes({ bands, pooled, hadZeros, history, ahead }: Forecast): string[] {
  const { rates, counts } = history.at(-1)!;
  const open = describeBand(bands.at(-1)!);
  const rising = ahead.at(-1)!.rates.filter(({ value }, age) => value > rates[age]!).length;
  return [
    'Each band is for one age alone.',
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
