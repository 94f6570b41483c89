// The deaths of each week, month or quarter, which are all there is to show of a place with no whole year.

import { range, sum } from 'd3-array';
import { listed } from '../format.ts';
import { hasFlag } from '../mortality/flags.ts';
import type { Gender } from '../mortality/gender.ts';
import { periodsIn } from '../mortality/period.ts';
import { whyAbsent } from '../mortality/period-series.ts';
import type { Context } from './context.ts';
import { DAY_COLUMNS, dayCells, EXCESS_COLUMNS, periodColumns } from './excess/columns.ts';
import { overTime } from './excess/figures.ts';
import { countsOf, labelOf, orderOf, periodsSpanned } from './excess/model.ts';
import { periodSpan } from './excess/wording.ts';
import { bars, lines } from './figure/marks.ts';
import type { FigureSpec } from './figure/spec.ts';
import { deathsInWords } from './words/phrases.ts';
import { warning } from './words/warnings.ts';

/** More than these have no room for their names, and are a line over time. */
const MAX_BARS = 12;

/** There is no such figure where the place has no periods in the chosen years. */
export async function periodsFigure(
  { country_code, age_group, gender }: { country_code: string; age_group: string; gender: Gender },
  { catalog, data, cause: chosenCause, years, signal }: Context,
): Promise<FigureSpec | undefined> {
  const cause = catalog.causes.includes(chosenCause) ? chosenCause : catalog.causes[0];
  const [series] = await data.deathsByPeriod({ places: [country_code], gender, age_group, cause }, signal);
  if (!series || series.unit === 'year') return undefined;
  const { unit, country_name, unknownPeriod, yearsInOtherUnits } = series;
  const isChosen = (year: number): boolean => years.includes(year) || !catalog.years.includes(year);
  const counts = countsOf(series).filter(({ year }) => isChosen(year));
  if (counts.length === 0) return undefined;

  const shownYears = range(counts[0]!.year, counts.at(-1)!.year + 1);
  const calendar = shownYears.flatMap((year) =>
    range(1, periodsIn(unit, year) + 1).map((period) => ({ year, period })),
  );
  const known = new Map(counts.map((one) => [orderOf(one), one.deaths]));
  const rows = calendar.slice(...periodsSpanned(calendar, counts)).map((at) => {
    const deaths = known.get(orderOf(at)) ?? null;
    const whose = { country_code, country_name, age_group, gender, cause };
    return {
      ...at,
      deaths,
      ...dayCells(unit, at, at),
      ...whose,
      flags: deaths === null ? whyAbsent(series, at, catalog) : [],
    };
  });
  const missing = rows.filter((row) => hasFlag(row, 'no-data')).map((row) => labelOf(unit, row));
  const undated = Math.round(sum(shownYears, (year) => unknownPeriod[year]));
  const otherYears = yearsInOtherUnits.filter(isChosen);
  return {
    id: 'periods',
    subject: {
      what: 'Deaths',
      places: [country_code],
      age_group,
      gender,
      years: shownYears,
      when: periodSpan(unit, counts).title,
    },
    subtitle: `Number of deaths in each ${unit}`,
    rows,
    columns: [
      ...periodColumns(unit),
      EXCESS_COLUMNS.deaths,
      ...DAY_COLUMNS,
      'country_code',
      'country_name',
      'age_group',
      'gender',
    ],
    shown: ['year', 'period', 'deaths'],
    marks: [
      rows.length <= MAX_BARS
        ? bars(rows, { x: (row) => labelOf(unit, row), y: 'deaths' })
        : overTime(lines, rows, unit, 'deaths'),
    ],
    style: { xScale: 'time', decimals: 0, unit: 'deaths', color: 0 },
    notes: [
      warning(`No year has all its ${unit}s for this choice, so there is no yearly total or rate.`),
      missing.length > 0 && `No data for ${listed(missing, 6)}.`,
      undated > 0 && warning(`This leaves out ${deathsInWords(undated, catalog)} of unknown ${unit}.`),
      otherYears.length > 0 && `Left out, for having no ${unit}s: ${listed(otherYears.map(String), 6)}.`,
    ],
  };
}
