// The ways in which one label gives both a year and a part of it.
import {
  PERIOD_UNITS,
  type PeriodUnit,
  type TimeUnit,
  UNKNOWN_PERIOD,
  WHOLE_YEAR,
} from '../../mortality/period.ts';
import { isFurtherUnknown } from '../../vocabulary/further-labels.ts';
import { isUnknown } from '../../vocabulary/labels.ts';
import { monthNamed } from '../../vocabulary/months.ts';

/** `period` is the number as it is written, so that week 0 is not yet told from a year's total. */
export interface LabelledPeriod {
  year: number;
  period: number;
  unit?: TimeUnit;
}

const YEAR = /(?<!\d)(1[5-9]|2[01])\d\d(?!\d)/;
const UNIT_MARKS: Record<PeriodUnit, string[]> = {
  week: ['w', 'wk', 'kw', 'week'],
  month: ['m', 'month'],
  quarter: ['q', 'quarter'],
};

const unitMarked = (mark = ''): PeriodUnit | undefined =>
  PERIOD_UNITS.find((unit) => UNIT_MARKS[unit].includes(mark.toLowerCase()));

function yearAndRest(label: string): [year: number, rest: string] {
  // CDC WONDER has `2021 Week 01 ending January 09, 2021` and `Jan., 2024 (provisional)`.
  const text = label.replace(/(?<=\d) ending .*| ?\(.*\)$/i, '').replace(/^(\d{4})(\d\d)$/, '$1-$2');
  return [Number(YEAR.exec(text)?.[0]), text.replace(YEAR, '').replace(/^[\s.,/_-]+|[\s.,/_-]+$/g, '')];
}

/** Reads `2020-W05`, `May 2020` or `202005`. A label with a day is refused, since the day would pass for the period. */
export function readUsualLabel(label: string): (LabelledPeriod & { unit?: PeriodUnit }) | undefined {
  const [year, rest] = yearAndRest(label);
  const month = /^\p{L}+$/u.test(rest) && monthNamed(rest);
  if (year && month) return { year, period: month, unit: 'month' };
  const [, mark, number] = /^([a-z]*) ?(\d\d?)$/i.exec(rest) ?? [];
  const unit = unitMarked(mark);
  return year && number && (unit || !mark) ? { year, period: Number(number), unit } : undefined;
}

/** Statistics Netherlands writes `2019JJ00`, `2019KW04`, `2019MM12`, `2019W151`, and `2019X000` for week 0. */
const DUTCH_MARKS: Record<string, TimeUnit> = {
  JJ: 'year',
  KW: 'quarter',
  MM: 'month',
  W1: 'week',
  X0: 'week',
};

/** Elsewhere `KW` is a German week, so it is a quarter only beside the other Dutch marks. */
export const hasDutchMarks = (labels: string[]): boolean =>
  labels.some((label) => /^\d{4}(JJ|MM)\d\d$/.test(label));

/** Two-digit years from here on are in the 1900s, as in dates. */
const FIRST_SHORT_YEAR = 69;

export function readLabel(label: string, isDutch = false): LabelledPeriod | undefined {
  const [, digits, mark = '', number] = /^(\d{4})(\w\w)(\d\d)$/.exec(label) ?? [];
  if (Object.hasOwn(DUTCH_MARKS, mark) && (isDutch || mark !== 'KW'))
    return { year: Number(digits), period: Number(number), unit: DUTCH_MARKS[mark] };
  const usual = readUsualLabel(label);
  if (usual) return usual;
  // Statistik Austria writes `KALW-202005`.
  const coded = /^\p{L}+[-_](\d{6})$/u.exec(label)?.[1];
  if (coded) return readUsualLabel(coded);
  const [, name = '', short] = /^(\p{L}+)\.?[-/ '’](\d\d)$/u.exec(label) ?? [];
  const month = monthNamed(name);
  if (month)
    return {
      year: Number(short) + (Number(short) < FIRST_SHORT_YEAR ? 2000 : 1900),
      period: month,
      unit: 'month',
    };
  const [year, rest] = yearAndRest(label);
  if (!year) return undefined;
  if (rest === '') return { year, period: WHOLE_YEAR, unit: 'year' };
  const [first, ...words] = rest.split(' ');
  const unit = unitMarked(first);
  const said = unit ? words.join(' ') : rest;
  return isUnknown(said) || isFurtherUnknown(said) ? { year, period: UNKNOWN_PERIOD, unit } : undefined;
}
