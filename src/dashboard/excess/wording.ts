import type { BaselineKind, Timed } from '../../demography/excess-baseline.ts';
import { formatNumber, listed } from '../../format.ts';
import { ALL_AGES } from '../../mortality/age.ts';
import { type Catalog, statedKind } from '../../mortality/catalog.ts';
import { flagOf, wordsOf } from '../../mortality/flags.ts';
import { ALL_CAUSES } from '../../mortality/observation.ts';
import { firstDay, lastDay, periodOf, periodsIn, type TimeUnit } from '../../mortality/period.ts';
import { firstYearOf, isSpan } from '../../mortality/spans.ts';
import type { Context } from '../context.ts';
import { partialLeftOut, spansLeftOut } from '../words/lacks.ts';
import { SEX_WORDS, who } from '../words/phrases.ts';
import { inProse } from '../words/precision.ts';
import { type Notes, type Warning, warning } from '../words/warnings.ts';
import type { ExcessChoice } from './choice.ts';
import { baselineSpan, flagsOfChoice, labelOf, MAX_REACH } from './model.ts';
import type { Excess } from './total.ts';

/** The years that a pandemic raised, which no baseline should take for ordinary. */
const PANDEMIC = { from: 2020, to: 2022 };
/** An adjustment for age matters where it moves the total by these shares of the expected deaths and of itself. */
const AGEING_MATTERS = { expected: 0.01, excess: 0.1 };

const dayFormat = new Intl.DateTimeFormat('en-GB', { dateStyle: 'long', timeZone: 'UTC' });

/** A span of time, as a title ends with it and as a sentence opens with it. */
export interface SpanWords {
  title: string;
  opening: string;
}

function spanWords(from: string | number, to: string | number): SpanWords {
  if (from === to) return { title: String(from), opening: `In ${from}` };
  return {
    title: `${from}${typeof from === 'number' ? '–' : ' to '}${to}`,
    opening: `From ${from} to ${to}`,
  };
}

export function periodSpan(unit: TimeUnit, periods: Timed[]): SpanWords {
  const [first, last] = [periods[0]!, periods.at(-1)!];
  if (first.period === 1 && last.period === periodsIn(unit, last.year))
    return spanWords(first.year, last.year);
  if (unit !== 'week') return spanWords(labelOf(unit, first), labelOf(unit, last));
  return dateSpan(firstDay(unit, first.year, first.period), lastDay(unit, last.year, last.period));
}

export function dateSpan(from: number, to: number): SpanWords {
  const [first, last] = [periodOf('year', from).year, periodOf('year', to).year];
  return from === firstDay('year', first, 1) && to === lastDay('year', last, 1)
    ? spanWords(first, last)
    : spanWords(dayFormat.format(from), dayFormat.format(to));
}

export function baselineWords(kind: BaselineKind, { years, from, to }: ExcessChoice): string {
  const span = baselineSpan(years);
  const heldAt = [
    from < Date.UTC(years.from, 0) && years.from - 1,
    (to >= Date.UTC(years.to + 1, 0) || from >= Date.UTC(years.from, 0)) && years.to + 1,
  ];
  return {
    trend: `trend of ${span}, carried on`,
    held: `trend of ${span}, held at ${heldAt.filter(Boolean).join(' and ')}`,
    mean: `mean of ${span}`,
    adjusted: `trend of ${span}, adjusted for age`,
  }[kind];
}

/** It is rounded before it gets its sign, since a rounding error is no excess. */
export function signed(
  value: number,
  decimals = 0,
  format: (value: number, decimals: number) => string = formatNumber,
): string {
  const rounded = Number(value.toFixed(decimals));
  return `${rounded > 0 ? '+' : ''}${format(rounded, decimals)}`;
}

/** The same for a sentence or a headline. */
export const signedInProse = (value: number, catalog: Catalog, decimals = 0): string =>
  signed(value, decimals, (rounded) => inProse(rounded, statedKind(catalog), decimals));

export const signedRange = (lower: number | null, upper: number | null, decimals = 0): string | undefined =>
  lower === null || upper === null ? undefined : `${signed(lower, decimals)} to ${signed(upper, decimals)}`;

const size = (value: number): string => formatNumber(Math.round(Math.abs(value)), 0);
const direction = (value: number): string => (Math.round(value) < 0 ? 'fewer' : 'more');

/** `1,200 more deaths than expected among males aged 65+ years, or 4.1% more`. */
export function excessPhrase(
  { excess, p_score }: Pick<Excess, 'excess' | 'p_score'>,
  { age_group, gender }: ExcessChoice,
  { cause, catalog }: Pick<Context, 'cause' | 'catalog'>,
  interval = '',
): string {
  const deaths = `${size(excess) === '1' ? 'death' : 'deaths'}${cause === ALL_CAUSES ? '' : ` from ${cause}`}`;
  const whom = age_group === ALL_AGES ? `${SEX_WORDS[gender]} of all ages` : who(age_group, gender);
  const among = age_group === ALL_AGES && gender === 'Both' ? '' : ` among ${whom}`;
  if (size(excess) === '0') return `as many ${deaths} as expected${among}${interval}`;
  const share =
    p_score === null
      ? ''
      : `, or ${formatNumber(Number(Math.abs(p_score).toFixed(1)), 1)}% ${direction(excess)}`;
  return `${inProse(Math.round(Math.abs(excess)), statedKind(catalog))} ${direction(excess)} ${deaths} than expected${among}${interval}${share}`;
}

export const chanceSentence = ({ excess_lower, excess_upper }: Partial<Excess>): string | false =>
  excess_lower! < 0 && excess_upper! > 0 && 'That may be no more than chance.';

/** It follows the total in a sentence. */
export function intervalPhrase({ excess_lower: low, excess_upper: high }: Excess): string {
  if (low === null || high === null) return '';
  const ends =
    direction(low) !== direction(high)
      ? `${size(low)} fewer to ${size(high)} more`
      : (high < 0 ? [high, low] : [low, high]).map(size).join(' to ');
  return ` (95% interval: ${ends})`;
}

/** What makes the choice itself misleading, whatever the place. */
export function choiceWarnings(choice: ExcessChoice, periods: Timed[]): Warning[] {
  const { years } = choice;
  const overlaps = periods.some(({ year }) => year >= years.from && year <= years.to);
  const far = periods.length > 0 && flagOf({ flags: flagsOfChoice(periods, choice) }, 'far-from-baseline');
  const warnings = [
    overlaps && {
      text: 'The dates overlap the baseline years, whose excess adds up to about zero whatever happened in them.',
      caution: 'The dates overlap the baseline years.',
    },
    years.to >= PANDEMIC.from &&
      years.from <= PANDEMIC.to && {
        text: 'The baseline includes years of the COVID-19 pandemic, so it does not stand for ordinary times.',
        caution: 'The baseline includes years of the pandemic.',
      },
    far && {
      text: `The total ${wordsOf(far)}. No baseline was tested past ${MAX_REACH}, and the further one goes, the less it can be trusted.`,
      caution: `Less certain ${far.years} years from the baseline.`,
    },
  ];
  return warnings.filter((warning) => typeof warning === 'object');
}

/** Says so where the same periods have quite another total once ages are allowed for. */
export function ageingWarnings(
  chosen: Pick<Excess, 'deaths' | 'expected'>,
  adjusted: Pick<Excess, 'deaths' | 'expected'> | undefined,
  catalog: Catalog,
): Warning[] {
  if (adjusted?.deaths !== chosen.deaths) return [];
  const least = Math.max(
    AGEING_MATTERS.expected * chosen.expected,
    AGEING_MATTERS.excess * Math.abs(chosen.deaths - chosen.expected),
  );
  if (Math.abs(adjusted.expected - chosen.expected) <= least) return [];
  const total = signedInProse(adjusted.deaths - adjusted.expected, catalog);
  return [
    {
      text: `The population's ageing or growth matters here: on the baseline that is adjusted for age, the total is ${total}.`,
      caution: `Adjusted for age, the total is ${total}.`,
    },
  ];
}

/** The page's sentence says that its deaths are estimates, as each figure's own note does. */
export const kindWarnings = ({ kind }: Catalog): string[] =>
  kind === 'estimated' ? ["These deaths are a model's estimates, not counts."] : [];

/** Names what lies in the baseline's years or between the dates, and counts in neither. With no code, in any place. */
export function leftOutNotes(
  { years, from, to }: ExcessChoice,
  code: string | undefined,
  units: TimeUnit[],
  catalog: Catalog,
): string[] {
  const dates = { from: periodOf('year', from).year, to: periodOf('year', to).year };
  const chosen = catalog.years.filter((year) =>
    [years, dates].some((span) => year >= span.from && firstYearOf(catalog, year) <= span.to),
  );
  const spans = chosen.filter((year) => isSpan(catalog, year));
  return [
    ...(spans.length > 0 ? [spansLeftOut(spans, catalog)] : []),
    // Records have the whole weeks and months of a partial year.
    ...(catalog.counts && !units.includes('year') ? [] : partialLeftOut(chosen, code, catalog)),
  ];
}

/** What every figure of excess deaths must say. `units` are those of its places. */
export function methodNotes(
  choice: ExcessChoice,
  periods: Timed[],
  units: TimeUnit[],
  catalog: Catalog,
): Notes {
  const { years, to } = choice;
  const [first, last] = [periods[0]!.year, periods.at(-1)!.year];
  const isEstimated = catalog.kind === 'estimated';
  return [
    isEstimated
      ? `No interval is given: ${wordsOf({ code: 'interval-of-estimates' })}.`
      : "A total's interval comes from how far whole years, or the same part of them, lay from the baseline in its own years. It does not cover deaths that were never recorded.",
    choice.baseline === 'adjusted' &&
      "Expected deaths are the baseline years' rates by age on each year's population, with their trend carried on.",
    isEstimated &&
      first <= PANDEMIC.to &&
      last >= PANDEMIC.from &&
      warning(
        "Estimates for 2020 to 2022, such as the UN's, rest in many countries on the publisher's own model of excess deaths. There, these figures only repeat that model.",
      ),
    catalog.projectedFrom !== undefined &&
      Math.max(new Date(to).getUTCFullYear(), years.to) >= catalog.projectedFrom &&
      `Figures from ${catalog.projectedFrom} on are the publisher's projections, and are left out.`,
    !isEstimated &&
      `The latest ${listed(units.map((unit) => `${unit}s`))} may be incomplete, because deaths are reported late.`,
  ];
}
