import type { FigureColumn, Point, XyChart } from '../../charts/figure.ts';
import { BASELINES, expectedDeaths, type Timed } from '../../demography/excess-baseline.ts';
import { deviationsIn95, ExcessTotal } from '../../demography/excess-total.ts';
import { capitalized } from '../../format.ts';
import type { Catalog } from '../../mortality/catalog.ts';
import { orNull } from '../../mortality/observation.ts';
import { firstDay, type TimeUnit } from '../../mortality/period.ts';
import { columnsOf } from '../columns.ts';
import type { UnsourcedPanel } from '../define.ts';
import { inPlace, who } from '../wording.ts';
import { BASELINE_NAMES, type ExcessChoice } from './choice.ts';
import { CHOICE_COLUMNS, choiceCells, daysOf, EXCESS_COLUMNS, hiddenColumns } from './columns.ts';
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
import { otherBaselineWarnings, placeNotes, placeWarnings } from './notes.ts';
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
    notes: placeNotes(place, estimate, choice, catalog),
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
export function deathsFigure(shown: ShownExcess): UnsourcedPanel {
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
      size: 'wide',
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
  const common = commonParts(shown, 'Excess deaths under each baseline', '', rows, columns);
  return {
    id: 'baselines',
    ...common,
    subtitle: `Totals. Every baseline is fitted on ${baselineSpan(asFitted(choice, place).years)}`,
    notes: [
      'The baseline decides the answer. A trend carried on allows for a population that grows or ages, but magnifies any chance in its slope. Held, it stops moving after one year. The mean allows for no change at all.',
      ...otherBaselineWarnings(place, choice),
      ...common.notes,
    ],
  };
}
