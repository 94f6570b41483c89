import type { BaselineKind, Timed } from '../../demography/excess-baseline.ts';
import { formatNumber, listed } from '../../format.ts';
import { ALL_AGES } from '../../mortality/age.ts';
import type { Catalog } from '../../mortality/catalog.ts';
import { ALL_CAUSES } from '../../mortality/observation.ts';
import { firstDay, lastDay, periodOf, periodsIn, type TimeUnit } from '../../mortality/period.ts';
import { firstYearOf, isSpan } from '../../mortality/spans.ts';
import { partialLeftOut, spansLeftOut } from '../words/lacks.ts';
import { SEX_WORDS, who } from '../words/phrases.ts';
import type { ExcessChoice } from './choice.ts';
import { baselineSpan, type Excess, labelOf } from './model.ts';

/** The years that a pandemic raised, which no baseline should take for ordinary. */
const PANDEMIC = { from: 2020, to: 2022 };
const LONG_REACH = 5;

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
  }[kind];
}

/** It is rounded before it gets its sign, since a rounding error is no excess. */
export function signed(value: number, decimals = 0): string {
  const rounded = Number(value.toFixed(decimals));
  return `${rounded > 0 ? '+' : ''}${formatNumber(rounded, decimals)}`;
}

export const signedRange = (lower: number | null, upper: number | null, decimals = 0): string | undefined =>
  lower === null || upper === null ? undefined : `${signed(lower, decimals)} to ${signed(upper, decimals)}`;

const size = (value: number): string => formatNumber(Math.round(Math.abs(value)), 0);
const direction = (value: number): string => (Math.round(value) < 0 ? 'fewer' : 'more');

/** `1,200 more deaths than expected among males aged 65+ years, or 4.1% more`. */
export function excessPhrase(
  { excess, p_score }: Pick<Excess, 'excess' | 'p_score'>,
  { age_group, gender }: ExcessChoice,
  cause: string,
  interval = '',
): string {
  const deaths = `${size(excess) === '1' ? 'death' : 'deaths'}${cause === ALL_CAUSES ? '' : ` from ${cause}`}`;
  const whom = age_group === ALL_AGES ? `${SEX_WORDS[gender]} of all ages` : who(age_group, gender);
  const among = age_group === ALL_AGES && gender === 'Both' ? '' : ` among ${whom}`;
  const share =
    p_score === null
      ? ''
      : `, or ${formatNumber(Number(Math.abs(p_score).toFixed(1)), 1)}% ${direction(excess)}`;
  return `${size(excess)} ${direction(excess)} ${deaths} than expected${among}${interval}${share}`;
}

/** It follows the total in a sentence. */
export function intervalPhrase({ excess_lower: low, excess_upper: high }: Excess, { kind }: Catalog): string {
  if (low === null || high === null) return '';
  const ends =
    direction(low) !== direction(high)
      ? `${size(low)} fewer to ${size(high)} more`
      : (high < 0 ? [high, low] : [low, high]).map(size).join(' to ');
  return ` (${kind === 'estimated' ? "the baseline's 95% band" : '95% interval'}: ${ends})`;
}

/** What makes the choice itself misleading, whatever the place. They follow the page's sentence. */
export function choiceWarnings({ years }: ExcessChoice, periods: Timed[]): string[] {
  const overlaps = periods.some(({ year }) => year >= years.from && year <= years.to);
  const warnings = [
    overlaps &&
      'The dates overlap the baseline years, whose excess adds up to about zero whatever happened in them.',
    years.to >= PANDEMIC.from &&
      years.from <= PANDEMIC.to &&
      'The baseline includes years of the COVID-19 pandemic, so it does not stand for ordinary times.',
  ];
  return warnings.filter((warning) => warning !== false);
}

/** The page's sentence says that its deaths are estimates, as each figure's own note does. */
export const kindWarnings = ({ kind }: Catalog): string[] =>
  kind === 'estimated' ? ["These deaths are a model's estimates, not counts."] : [];

/** Names what lies in the baseline's years or between the dates, and counts in neither. With no code, in any place. */
export function leftOutNotes(
  { years, from, to }: ExcessChoice,
  code: string | undefined,
  catalog: Catalog,
): string[] {
  const dates = { from: periodOf('year', from).year, to: periodOf('year', to).year };
  const chosen = catalog.years.filter((year) =>
    [years, dates].some((span) => year >= span.from && firstYearOf(catalog, year) <= span.to),
  );
  const spans = chosen.filter((year) => isSpan(catalog, year));
  return [
    ...(spans.length > 0 ? [spansLeftOut(spans, catalog)] : []),
    ...partialLeftOut(chosen, code, catalog),
  ];
}

/** What every figure of excess deaths must say. `units` are those of its places. */
export function methodNotes(
  choice: ExcessChoice,
  periods: Timed[],
  units: TimeUnit[],
  catalog: Catalog,
): string[] {
  const { baseline, years, to } = choice;
  const [first, last] = [periods[0]!.year, periods.at(-1)!.year];
  const isEstimated = catalog.kind === 'estimated';
  const notes = [
    isEstimated
      ? 'The ranges show only how closely the estimates followed the baseline. They are not sampling intervals, and leave out the error of the estimates themselves.'
      : `The ranges come from the scatter about the baseline in its own years. They take the baseline as right and the ${listed(units.map((unit) => `${unit}s`))} as independent, so the true uncertainty is greater.`,
    isEstimated &&
      first <= PANDEMIC.to &&
      last >= PANDEMIC.from &&
      "Estimates for 2020 to 2022, such as the UN's, rest in many countries on the publisher's own model of excess deaths. There, these figures only repeat that model.",
    baseline === 'trend' &&
      last - years.to > LONG_REACH &&
      `The trend is carried on for ${last - years.to} years. The further it goes, the less it can be trusted.`,
    catalog.projectedFrom !== undefined &&
      Math.max(new Date(to).getUTCFullYear(), years.to) >= catalog.projectedFrom &&
      `Figures from ${catalog.projectedFrom} on are the publisher's projections, and are left out.`,
    !isEstimated &&
      `The latest ${listed(units.map((unit) => `${unit}s`))} may be incomplete, because deaths are reported late.`,
  ];
  return notes.filter((note) => note !== false);
}
