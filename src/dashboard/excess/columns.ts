// The columns and cells that the downloads of both pages share.

import type { Timed } from '../../demography/excess-baseline.ts';
import { capitalized } from '../../format.ts';
import { firstDay, lastDay, type TimeUnit } from '../../mortality/period.ts';
import { formatDate } from '../../table/dates.ts';
import type { Column } from '../figure/columns.ts';
import type { ExcessChoice } from './choice.ts';

export const EXCESS_COLUMNS = {
  deaths: { key: 'deaths', label: 'Deaths', format: 0 },
  expected: { key: 'expected', label: 'Expected', format: 0 },
  excess: { key: 'excess', label: 'Excess', format: 0 },
  p_score: { key: 'p_score', label: 'Excess, %', format: 1 },
  excess_sd: { key: 'excess_sd', label: 'Standard deviation', format: 0 },
} satisfies Record<string, Column>;

/** A total that has a deviation has the columns of its bounds too, whether or not an interval can hold. */
export function excessColumns(
  totals: { excess_sd?: number | null }[],
): Record<keyof typeof EXCESS_COLUMNS, Column> {
  const keepsBounds = totals.some(({ excess_sd }) => excess_sd != null);
  const { excess, p_score, expected } = EXCESS_COLUMNS;
  return {
    ...EXCESS_COLUMNS,
    excess: { ...excess, keepsBounds },
    p_score: { ...p_score, keepsBounds },
    expected: { ...expected, keepsBounds },
  };
}

export const CHOICE_COLUMNS = ['age_group', 'gender', 'baseline', 'baseline_from', 'baseline_to'];

/** Downloads have no subtitle, so each row names its baseline. */
export const choiceCells = ({ age_group, gender, baseline, years }: ExcessChoice, cause: string): object => ({
  age_group,
  gender,
  cause,
  baseline,
  baseline_from: years.from,
  baseline_to: years.to,
});

export const periodColumns = (unit: TimeUnit): Column[] => [
  { key: 'year', label: 'Year', format: 'plain' },
  { key: 'period', label: capitalized(unit), hidden: unit === 'year' },
];

export const DAY_COLUMNS = ['unit', 'first_day', 'last_day'];

export const dayCells = (unit: TimeUnit, first: Timed, last: Timed): object => ({
  unit,
  first_day: formatDate(firstDay(unit, first.year, first.period), 'date'),
  last_day: formatDate(lastDay(unit, last.year, last.period), 'date'),
});
