import type { FigureColumn, Point, XyChart } from '../../charts/figure.ts';
import { BASELINES, expectedDeaths, type Timed } from '../../demography/excess-baseline.ts';
import { deviationsIn95, ExcessTotal } from '../../demography/excess-total.ts';
import type { Catalog } from '../../mortality/catalog.ts';
import { orNull } from '../../mortality/observation.ts';
import { firstDay, lastDay, type TimeUnit } from '../../mortality/period.ts';
import { formatDate } from '../../table/dates.ts';
import { columnsOf } from '../columns.ts';
import type { UnsourcedPanel } from '../define.ts';
import { capitalized, inPlace, who } from '../wording.ts';
import { BASELINE_NAMES, type ExcessChoice } from './choice.ts';
import {
  asFitted,
  baselineSpan,
  countsOf,
  type Estimate,
  type Excess,
  excessFrom,
  labelOf,
  orderOf,
  type PlaceExcess,
} from './model.ts';
import { placeNotes, placeWarnings } from './notes.ts';
import { baselineWords, excessPhrase, intervalPhrase, kindWarnings, periodSpan } from './wording.ts';

/** One place's excess under the chosen baseline, with all that its figures need. */
export interface ShownExcess {
  place: PlaceExcess;
  estimate: Estimate;
  choice: ExcessChoice;
  /** As it stands in a sentence. */
  name: string;
  cause: string;
  catalog: Catalog;
}

type Row = UnsourcedPanel['rows'][number];

export const EXCESS_COLUMNS = {
  deaths: { key: 'deaths', label: 'Deaths', format: 0 },
  expected: { key: 'expected', label: 'Expected', format: 0 },
  excess: { key: 'excess', label: 'Excess', format: 0 },
  p_score: { key: 'p_score', label: 'Excess, %', format: 1 },
  excess_sd: { key: 'excess_sd', label: 'Standard deviation', format: 0 },
} satisfies Record<string, FigureColumn>;

export const hiddenColumns = (...keys: string[]): FigureColumn[] =>
  keys.map((key) => ({ key, label: key, hidden: true }));

/** Downloads have no subtitle, so each row names its baseline. */
export const choiceCells = ({ age_group, gender, baseline, years }: ExcessChoice, cause: string): Row => ({
  age_group,
  gender,
  cause,
  baseline,
  baseline_from: years.from,
  baseline_to: years.to,
});

export const CHOICE_COLUMNS = hiddenColumns(
  'age_group',
  'gender',
  'baseline',
  'baseline_from',
  'baseline_to',
);

export const daysOf = (unit: TimeUnit, first: Timed, last: Timed): Row => ({
  unit,
  first_day: formatDate(firstDay(unit, first.year, first.period), 'date'),
  last_day: formatDate(lastDay(unit, last.year, last.period), 'date'),
});

/** The total with its interval, and whatever could make it misleading. */
export function excessSentence({ place, estimate, choice, name, cause, catalog }: ShownExcess): string {
  const { total, periods } = estimate;
  const { opening } = periodSpan(place.series.unit, periods);
  const phrase = excessPhrase(total, choice, cause, intervalPhrase(total, catalog));
  return [
    `${opening}, ${inPlace(name) ? `${name} had` : 'there were'} ${phrase}.`,
    ...placeWarnings(place, estimate, choice, catalog),
    ...kindWarnings(catalog),
  ].join(' ');
}

function commonParts(shown: ShownExcess, what: string, unit: string, rows: Row[], columns: FigureColumn[]) {
  const { place, estimate, choice, name, cause, catalog } = shown;
  const { country_code, country_name } = place.series;
  const span = periodSpan(place.series.unit, estimate.periods).title;
  const same = { country_code, country_name, ...choiceCells(choice, cause) };
  return {
    title: `${what}${inPlace(name)}: ${who(choice.age_group, choice.gender)}, ${span}`,
    subtitle: `${unit}. Baseline: ${baselineWords(choice.baseline, asFitted(choice, place))}`,
    years: [estimate.periods[0]!.year],
    columns: [
      ...columns,
      ...hiddenColumns('unit', 'first_day', 'last_day'),
      ...columnsOf(['country_code', 'country_name'], []),
      ...CHOICE_COLUMNS,
    ],
    rows: rows.map((row) => Object.assign({}, same, row)),
    notes: placeWarnings(place, estimate, choice, catalog),
  };
}

/** From the first period of the total to its last, gaps included. */
function timeline({ place, estimate: { periods } }: ShownExcess): (Timed & { deaths?: number })[] {
  const known = new Map(place.observed.map((one) => [orderOf(one), one]));
  return place.wanted
    .filter((one) => orderOf(one) >= orderOf(periods[0]!) && orderOf(one) <= orderOf(periods.at(-1)!))
    .map((one) => known.get(orderOf(one)) ?? one);
}

type PeriodRow = Timed & Partial<Record<keyof Excess | 'expected_lower' | 'expected_upper', number | null>>;

function periodRow({ baseline }: Estimate, at: Timed & { deaths?: number }): PeriodRow {
  const found = expectedDeaths(baseline, at);
  if (!found) return at;
  const { value: expected, sd } = found;
  const margin = sd * deviationsIn95(baseline);
  const { excess, p_score } =
    at.deaths === undefined ? {} : excessFrom({ deaths: at.deaths, expected, sd }, baseline);
  return {
    ...at,
    expected,
    excess,
    p_score,
    expected_lower: orNull(Math.max(Math.min(0, expected), expected - margin)),
    expected_upper: orNull(expected + margin),
  };
}

function overTime(
  shown: ShownExcess,
  what: string,
  subtitle: string,
  rows: PeriodRow[],
  columns: FigureColumn[],
) {
  const { unit } = shown.place.series;
  const when: FigureColumn[] = [
    { key: 'year', label: 'Year', format: 'plain' },
    { key: 'period', label: capitalized(unit), hidden: unit === 'year' },
  ];
  const dated = rows.map((row) => ({ ...row, ...daysOf(unit, row, row) }));
  return commonParts(shown, what, subtitle, dated, [...when, ...columns]);
}

const pointAt = (unit: TimeUnit, at: Timed, y: number | null | undefined): Point => ({
  x: unit === 'year' ? at.year : firstDay(unit, at.year, at.period),
  name: labelOf(unit, at),
  y: y ?? null,
});

const lineOver = (unit: TimeUnit, points: Point[]): XyChart => ({
  kind: 'line',
  size: 'half',
  xScale: unit === 'year' ? 'year' : 'time',
  decimals: 0,
  unit: 'deaths',
  color: 1,
  points,
});

/** The subtitles of counts are given their own words for it. */
const bandWords = ({ kind }: Catalog): string => (kind === 'counted' ? '' : ", with the baseline's 95% band");

/** Deaths against the expected, with the baseline's band. */
export function deathsFigure(shown: ShownExcess, size: XyChart['size'] = 'wide'): UnsourcedPanel {
  const { place, estimate, choice, catalog } = shown;
  const { unit } = place.series;
  const rows = timeline(shown).map((at) => periodRow(estimate, at));
  // A few years alone do not show what the baseline rests on.
  const earlier = countsOf(place.series)
    .filter(({ year }) => unit === 'year' && year >= choice.years.from && year < rows[0]!.year)
    .map((at) => periodRow(estimate, at));
  const drawn = [...earlier, ...rows];
  const { deaths, expected, excess, p_score } = EXCESS_COLUMNS;
  return {
    id: 'deaths',
    ...overTime(shown, 'Deaths and expected deaths', `Deaths a ${unit}${bandWords(catalog)}`, rows, [
      deaths,
      expected,
      excess,
      p_score,
    ]),
    notes: placeNotes(place, estimate, choice, catalog),
    chart: {
      ...lineOver(unit, [
        ...drawn.map((row) => ({ ...pointAt(unit, row, row.deaths), series: 'Deaths' })),
        ...drawn.map((row) => ({
          ...pointAt(unit, row, row.expected),
          low: row.expected_lower,
          high: row.expected_upper,
          series: 'Expected',
        })),
      ]),
      size,
      floating: true,
      colors: [1, 0],
    },
  };
}

export function percentFigure(shown: ShownExcess): UnsourcedPanel {
  const { unit } = shown.place.series;
  const rows = timeline(shown).map((at) => periodRow(shown.estimate, at));
  const points = rows.map((row) => pointAt(unit, row, row.p_score));
  const subtitle = `Per cent above the expected deaths of each ${unit}`;
  const style = { size: 'half', decimals: 1, unit: '%', color: 1, points } as const;
  return {
    id: 'p_score',
    ...overTime(shown, 'Excess mortality', subtitle, rows, [EXCESS_COLUMNS.p_score]),
    chart:
      unit === 'year' ? { kind: 'bar', sequential: true, ...style } : { ...lineOver(unit, points), ...style },
  };
}

/** Its last row is the total. */
export function runningFigure(shown: ShownExcess): UnsourcedPanel {
  const { unit } = shown.place.series;
  const { baseline } = shown.estimate;
  const sum = new ExcessTotal(baseline);
  const rows = timeline(shown).map(({ year, period, deaths }): PeriodRow => {
    const counts = deaths !== undefined && sum.add({ year, period, deaths });
    return { year, period, ...(counts ? excessFrom(sum, baseline) : {}) };
  });
  const points = rows.map((row) => ({
    ...pointAt(unit, row, row.excess),
    low: row.excess_lower,
    high: row.excess_upper,
  }));
  const { excess, excess_sd } = EXCESS_COLUMNS;
  return {
    id: 'running_total',
    ...overTime(shown, 'Cumulative excess deaths', `Running total${bandWords(shown.catalog)}`, rows, [
      excess,
      excess_sd,
    ]),
    chart: lineOver(unit, points),
  };
}

/** The total under each baseline, as a table. */
export function baselinesFigure(shown: ShownExcess): UnsourcedPanel {
  const { place, choice } = shown;
  const rows = BASELINES.map((kind): Row => {
    const estimate = place.estimates[kind];
    const named = { baseline: kind, description: BASELINE_NAMES[kind] };
    if (typeof estimate === 'string') return { ...named, reason: estimate };
    const { total, periods } = estimate;
    const { p_score_lower, p_score_upper, ...cells } = total;
    return { ...named, ...cells, ...daysOf(place.series.unit, periods[0]!, periods.at(-1)!) };
  });
  const { deaths, expected, excess, excess_sd, p_score } = EXCESS_COLUMNS;
  const reason = { key: 'reason', label: 'None because', hidden: rows.every((row) => !row.reason) };
  const columns = [
    { key: 'description', label: 'Baseline' },
    excess,
    excess_sd,
    p_score,
    deaths,
    expected,
    reason,
  ];
  return {
    id: 'baselines',
    ...commonParts(shown, 'Excess deaths under each baseline', '', rows, columns),
    subtitle: `Totals. Every baseline is fitted on ${baselineSpan(asFitted(choice, place).years)}`,
    notes: [
      'The baseline decides the answer. A trend carried on allows for a population that grows or ages, but magnifies any chance in its slope. Held, it stops moving after one year. The mean allows for no change at all.',
    ],
  };
}
