import { BASELINES, expectedDeaths, type Timed } from '../../demography/excess-baseline.ts';
import { deviationsIn95, ExcessTotal } from '../../demography/excess-total.ts';
import type { Catalog } from '../../mortality/catalog.ts';
import { type Flag, type FlagCode, isFlag, wordsOf } from '../../mortality/flags.ts';
import { orNull } from '../../mortality/observation.ts';
import { firstDay, type TimeUnit } from '../../mortality/period.ts';
import type { Column } from '../figure/columns.ts';
import { bars, type ChartStyle, lines, type Mark } from '../figure/marks.ts';
import type { FigureSpec } from '../figure/spec.ts';
import { placeInSentence } from '../words/naming.ts';
import { inPlace } from '../words/phrases.ts';
import { BASELINE_NAMES, type ExcessChoice } from './choice.ts';
import {
  CHOICE_COLUMNS,
  choiceCells,
  DAY_COLUMNS,
  dayCells,
  EXCESS_COLUMNS,
  periodColumns,
} from './columns.ts';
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
  periodsSpanned,
} from './model.ts';
import { otherBaselineWarnings, placeNotes, placeWarnings } from './notes.ts';
import { baselineWords, excessPhrase, intervalPhrase, kindWarnings, periodSpan } from './wording.ts';

/** One place's excess under the chosen baseline, with all that its figures need. */
interface ShownExcess {
  place: PlaceExcess;
  estimate: Estimate;
  choice: ExcessChoice;
  cause: string;
  catalog: Catalog;
}

/** The total with its interval, and whatever could make it misleading. */
export function excessSentence({ place, estimate, choice, cause, catalog }: ShownExcess): string {
  const name = placeInSentence(catalog, place.series.country_code);
  const { total, periods } = estimate;
  const { opening } = periodSpan(place.series.unit, periods);
  const phrase = excessPhrase(total, choice, cause, intervalPhrase(total, catalog));
  return [
    `${opening}, ${inPlace(name) ? `${name} had` : 'there were'} ${phrase}.`,
    ...placeWarnings(place, estimate, choice, catalog),
    ...kindWarnings(catalog),
  ].join(' ');
}

interface ExcessTable<Row = object> {
  id: string;
  what: string;
  rows: Row[];
  /** The page's table shows these, and downloads also say whose deaths they are, when, and on which baseline. */
  columns: Column[];
}

function excessTable(
  { place, estimate, choice, cause, catalog }: ShownExcess,
  { id, what, rows, columns }: ExcessTable,
): FigureSpec {
  const { country_code, country_name, unit } = place.series;
  const { age_group, gender } = choice;
  const when = periodSpan(unit, estimate.periods).title;
  const same = { country_code, country_name, ...choiceCells(choice, cause) };
  return {
    id,
    subject: { what, places: [country_code], age_group, gender, years: [estimate.periods[0]!.year], when },
    rows: rows.map((row) => Object.assign({}, same, row)),
    columns: [...columns, ...DAY_COLUMNS, 'country_code', 'country_name', ...CHOICE_COLUMNS],
    shown: columns.filter(({ hidden }) => !hidden).map(({ key }) => key),
    notes: placeNotes(place, estimate, choice, catalog),
  };
}

type PeriodRow = Timed & Partial<Record<keyof Excess | 'expected_lower' | 'expected_upper', number | null>>;

/** A period has the flaws of the baseline, but not those of the dates that the total covers. */
const BASELINE_FLAWS: FlagCode[] = ['short-baseline', 'drift', 'few-expected', 'rounded'];

/** `unitWords` open the subtitle, which then names the baseline. */
function tableOverTime(shown: ShownExcess, table: ExcessTable<PeriodRow>, unitWords: string): FigureSpec {
  const { place, estimate, choice } = shown;
  const { unit } = place.series;
  const flags = estimate.flags.filter(({ code }) => BASELINE_FLAWS.includes(code));
  const missing: Flag[] = [{ code: 'no-data' }];
  const rows = table.rows.map((row) => ({
    ...row,
    ...dayCells(unit, row, row),
    flags: row.excess === undefined ? missing : flags,
  }));
  return {
    ...excessTable(shown, { ...table, rows, columns: [...periodColumns(unit), ...table.columns] }),
    subtitle: `${unitWords}. Baseline: ${baselineWords(choice.baseline, asFitted(choice, place))}`,
  };
}

/** Every period from the first of the total to its last. One that lacks deaths is a gap. */
function timeline({ place, estimate }: ShownExcess): (Timed & { deaths?: number })[] {
  const known = new Map(place.observed.map((one) => [orderOf(one), one]));
  return place.wanted
    .slice(...periodsSpanned(place.wanted, estimate.periods))
    .map((one) => known.get(orderOf(one)) ?? one);
}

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

export const overTime = (
  mark: typeof lines,
  rows: PeriodRow[],
  unit: TimeUnit,
  y: keyof PeriodRow,
  series?: string,
): Mark =>
  mark(rows, {
    x: unit === 'year' ? 'year' : ({ year, period }) => firstDay(unit, year, period),
    y,
    series: series ? () => series : undefined,
    name: (row) => labelOf(unit, row),
  });

const styleFor = (unit: TimeUnit): ChartStyle => ({
  size: 'half',
  xScale: unit === 'year' ? 'year' : 'time',
  decimals: 0,
  unit: 'deaths',
  color: 1,
});

/** Every subtitle of counted deaths already says that it has 95% intervals. */
const bandWords = ({ kind }: Catalog): string => (kind === 'counted' ? '' : ", with the baseline's 95% band");

export function deathsFigure(shown: ShownExcess): FigureSpec {
  const { place, estimate, choice, catalog } = shown;
  const { unit } = place.series;
  const rows = timeline(shown).map((at) => periodRow(estimate, at));
  // A few years alone do not show what the baseline rests on.
  const earlier = countsOf(place.series)
    .filter(({ year }) => unit === 'year' && year >= choice.years.from && year < rows[0]!.year)
    .map((at) => periodRow(estimate, at));
  const drawn = [...earlier, ...rows];
  const { deaths, expected, excess, p_score } = EXCESS_COLUMNS;
  const table = {
    id: 'deaths',
    what: 'Deaths and expected deaths',
    rows,
    columns: [deaths, expected, excess, p_score],
  };
  return {
    ...tableOverTime(shown, table, `Deaths a ${unit}${bandWords(catalog)}`),
    marks: [
      overTime(lines, drawn, unit, 'deaths', 'Deaths'),
      overTime(lines, drawn, unit, 'expected', 'Expected'),
    ],
    style: { ...styleFor(unit), size: 'wide', floating: true, colors: [1, 0] },
  };
}

export function percentFigure(shown: ShownExcess): FigureSpec {
  const { unit } = shown.place.series;
  const rows = timeline(shown).map((at) => periodRow(shown.estimate, at));
  const table = { id: 'p_score', what: 'Excess mortality', rows, columns: [EXCESS_COLUMNS.p_score] };
  return {
    ...tableOverTime(shown, table, `Per cent above the expected deaths of each ${unit}`),
    marks: [overTime(unit === 'year' ? bars : lines, rows, unit, 'p_score')],
    style: { ...styleFor(unit), decimals: 1, unit: '%' },
  };
}

/** Its last row is the total. */
export function runningFigure(shown: ShownExcess): FigureSpec {
  const { unit } = shown.place.series;
  const { baseline } = shown.estimate;
  const sum = new ExcessTotal(baseline);
  const rows = timeline(shown).map(({ year, period, deaths }): PeriodRow => {
    const counts = deaths !== undefined && sum.add({ year, period, deaths });
    return { year, period, ...(counts ? excessFrom(sum, baseline) : {}) };
  });
  const { excess, excess_sd } = EXCESS_COLUMNS;
  const table = { id: 'running_total', what: 'Cumulative excess deaths', rows, columns: [excess, excess_sd] };
  return {
    ...tableOverTime(shown, table, `Running total${bandWords(shown.catalog)}`),
    marks: [overTime(lines, rows, unit, 'excess')],
    style: styleFor(unit),
  };
}

/** The total under each baseline, as a table. */
export function baselinesFigure(shown: ShownExcess): FigureSpec {
  const { place, choice } = shown;
  const rows = BASELINES.map((kind): object => {
    const estimate = place.estimates[kind];
    const named = { baseline: kind, description: BASELINE_NAMES[kind] };
    if (isFlag(estimate)) return { ...named, reason: wordsOf(estimate), flags: [estimate] };
    const { total, periods, flags } = estimate;
    const { p_score_lower, p_score_upper, ...cells } = total;
    return { ...named, ...cells, ...dayCells(place.series.unit, periods[0]!, periods.at(-1)!), flags };
  });
  const { deaths, expected, excess, excess_sd, p_score } = EXCESS_COLUMNS;
  const reason = {
    key: 'reason',
    label: 'None because',
    hidden: !Object.values(place.estimates).some(isFlag),
  };
  const columns = [
    { key: 'description', label: 'Baseline' },
    excess,
    excess_sd,
    p_score,
    deaths,
    expected,
    reason,
  ];
  const table = excessTable(shown, {
    id: 'baselines',
    what: 'Excess deaths under each baseline',
    rows,
    columns,
  });
  return {
    ...table,
    subtitle: `Totals. Every baseline is fitted on ${baselineSpan(asFitted(choice, place).years)}`,
    notes: [
      'The baseline decides the answer. A trend carried on allows for a population that grows or ages, but magnifies any chance in its slope. Held, it stops moving after one year. The mean allows for no change at all.',
      ...otherBaselineWarnings(place, choice),
      ...table.notes!,
    ],
  };
}
