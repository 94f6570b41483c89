import type { Timed } from '../../demography/excess-baseline.ts';
import type { Catalog } from '../../mortality/catalog.ts';
import { type FlagCode, isFlag, wordsOf } from '../../mortality/flags.ts';
import { orNull } from '../../mortality/observation.ts';
import { firstDay, type TimeUnit } from '../../mortality/period.ts';
import { whyAbsent } from '../../mortality/period-series.ts';
import { formatDate } from '../../table/dates.ts';
import type { Column } from '../figure/columns.ts';
import { bars, type ChartStyle, lines, type Mark } from '../figure/marks.ts';
import type { FigureSpec } from '../figure/spec.ts';
import { placeInSentence, sumTitle } from '../words/naming.ts';
import { inPlace, inSentence, paragraph } from '../words/phrases.ts';
import { textsOf, warning } from '../words/warnings.ts';
import { BASELINE_NAMES, baselinesOf, type ExcessChoice } from './choice.ts';
import {
  CHOICE_COLUMNS,
  choiceCells,
  DAY_COLUMNS,
  dayCells,
  EXCESS_COLUMNS,
  excessColumns,
  periodColumns,
} from './columns.ts';
import {
  asFitted,
  baselineSpan,
  countsOf,
  type Estimate,
  flagsOfChoice,
  labelOf,
  orderOf,
  type PlaceExcess,
  periodsSpanned,
} from './model.ts';
import { otherBaselineWarnings, placeNotes, placeWarnings } from './notes.ts';
import { type Excess, excessFrom } from './total.ts';
import {
  baselineWords,
  chanceSentence,
  excessPhrase,
  intervalPhrase,
  kindWarnings,
  periodSpan,
  type SpanWords,
} from './wording.ts';

/** One place's excess under the chosen baseline, with all that its figures need. */
interface ShownExcess {
  place: PlaceExcess;
  estimate: Estimate;
  choice: ExcessChoice;
  cause: string;
  catalog: Catalog;
}

/** A region is named with the number of countries in this total, which is not that of its other figures. */
const nameOf = ({ region, series }: PlaceExcess, catalog: Catalog): string =>
  region
    ? inSentence(sumTitle(region.place, region.members.length))
    : placeInSentence(catalog, series.country_code);

const spanOf = ({ region, series }: PlaceExcess, { periods }: Estimate): SpanWords =>
  region?.when ?? periodSpan(series.unit, periods);

/** A region's year covers the days that its countries' periods do. */
function daysOf({ region, series }: PlaceExcess, first: Timed, last: Timed): object {
  if (!region) return dayCells(series.unit, first, last);
  const [first_day, last_day] = [region.days.get(first.year)![0], region.days.get(last.year)![1]].map((day) =>
    formatDate(day, 'date'),
  );
  return { unit: series.unit, first_day, last_day };
}

/** The total with its interval, and whatever could make it misleading. */
export function excessSentence({ place, estimate, choice, cause, catalog }: ShownExcess): string {
  const name = nameOf(place, catalog);
  const { total } = estimate;
  const { opening } = spanOf(place, estimate);
  const phrase = excessPhrase(total, choice, { cause, catalog }, intervalPhrase(total));
  return paragraph(
    `${opening}, ${inPlace(name) ? `${name} had` : `there ${Math.round(Math.abs(total.excess)) === 1 ? 'was' : 'were'}`} ${phrase}.`,
    chanceSentence(total),
    ...textsOf(placeWarnings(place, estimate, choice, catalog)),
    ...kindWarnings(catalog),
  );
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
  const { country_code, country_name } = place.series;
  const { age_group, gender } = choice;
  const [where, when] = [inPlace(nameOf(place, catalog)), spanOf(place, estimate).title];
  const same = { country_code, country_name, ...choiceCells(choice, cause) };
  return {
    id,
    subject: {
      what,
      places: [country_code],
      where,
      age_group,
      gender,
      years: [estimate.periods[0]!.year],
      when,
    },
    rows: rows.map((row) => Object.assign({}, same, row)),
    columns: [...columns, ...DAY_COLUMNS, 'country_code', 'country_name', ...CHOICE_COLUMNS],
    shown: columns.filter(({ hidden }) => !hidden).map(({ key }) => key),
    notes: placeNotes(place, estimate, choice, catalog),
  };
}

type PeriodRow = Timed & Partial<Record<keyof Excess | 'expected_lower' | 'expected_upper', number | null>>;

/** A period has the flags of the baseline, but not those of the dates that the total covers. */
const OF_BASELINE: FlagCode[] = [
  'short-baseline',
  'drift',
  'few-expected',
  'rounded',
  'interval-of-estimates',
  'summed-place',
];

/** `unitWords` open the subtitle, which then names the baseline. */
function tableOverTime(shown: ShownExcess, table: ExcessTable<PeriodRow>, unitWords: string): FigureSpec {
  const { place, estimate, choice, catalog } = shown;
  const { unit } = place.series;
  const flags = estimate.flags.filter(({ code }) => OF_BASELINE.includes(code));
  const rows = table.rows.map((row) => ({
    ...row,
    ...daysOf(place, row, row),
    flags:
      row.excess === undefined
        ? whyAbsent(place.series, row, catalog)
        : [...flags, ...flagsOfChoice([row], choice)],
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

function periodRow(estimate: Estimate, at: Timed & { deaths?: number }): PeriodRow {
  const found = estimate.expectation(at);
  if (!found) return at;
  const { expected, lower, upper } = found;
  const { excess, p_score } = at.deaths === undefined ? {} : excessFrom(at.deaths, found);
  return {
    ...at,
    expected,
    excess,
    p_score,
    expected_lower: orNull(Math.max(Math.min(0, expected), lower)),
    expected_upper: orNull(upper),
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
const bandWords = ({ kind }: Catalog, hasBand: boolean): string =>
  kind !== 'counted' && hasBand ? ", with the baseline's 95% band" : '';

export function deathsFigure(shown: ShownExcess): FigureSpec {
  const { place, estimate, choice, catalog } = shown;
  const { unit } = place.series;
  const rows = timeline(shown).map((at) => periodRow(estimate, at));
  // A few years alone do not show what the baseline rests on.
  const earlier = countsOf(place.series)
    .filter(({ year }) => unit === 'year' && year >= choice.years.from && year < rows[0]!.year)
    .map((at) => periodRow(estimate, at));
  const drawn = [...earlier, ...rows];
  const { deaths, excess, p_score } = EXCESS_COLUMNS;
  const { expected } = excessColumns([estimate.total]);
  const table = {
    id: 'deaths',
    what: 'Deaths and expected deaths',
    rows,
    columns: [deaths, expected, excess, p_score],
  };
  return {
    ...tableOverTime(
      shown,
      table,
      `Deaths a ${unit}${bandWords(
        catalog,
        rows.some((row) => row.expected_upper != null),
      )}`,
    ),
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
  const { estimate } = shown;
  const totals = new Map(
    estimate.runningTotals().map((total, at) => [orderOf(estimate.periods[at]!), total]),
  );
  const rows = timeline(shown).map(
    ({ year, period }): PeriodRow => ({ year, period, ...totals.get(orderOf({ year, period })) }),
  );
  const { excess, excess_sd } = excessColumns([estimate.total]);
  const table = { id: 'running_total', what: 'Cumulative excess deaths', rows, columns: [excess, excess_sd] };
  return {
    ...tableOverTime(
      shown,
      table,
      `Running total${bandWords(shown.catalog, estimate.total.excess_upper !== null)}`,
    ),
    marks: [overTime(lines, rows, unit, 'excess')],
    style: styleFor(unit),
  };
}

/** The total under each baseline, as a table. */
export function baselinesFigure(shown: ShownExcess): FigureSpec {
  const { place, choice, catalog } = shown;
  const rows = baselinesOf(catalog).map((kind): object => {
    const estimate = place.estimates[kind]!;
    const named = { baseline: kind, description: BASELINE_NAMES[kind] };
    if (isFlag(estimate)) return { ...named, reason: wordsOf(estimate), flags: [estimate] };
    const { total, periods, flags } = estimate;
    const { p_score_lower, p_score_upper, ...cells } = total;
    return { ...named, ...cells, ...daysOf(place, periods[0]!, periods.at(-1)!), flags };
  });
  const { deaths, expected, excess_sd, p_score } = EXCESS_COLUMNS;
  const { excess } = excessColumns(rows);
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
      'The baseline decides the answer. A trend carried on allows for a population that grows or ages, but magnifies any chance in its slope. Held, it stops moving after one year. The mean allows for no change at all. The intervals of those two also span that of the trend, which may have gone on.',
      ...otherBaselineWarnings(place, choice).map(warning),
      ...table.notes!,
    ],
  };
}
