import { format, getFormatInfo, tokenize } from 'numfmt';
import { DAY_MS, formatDate } from '../../table/dates.ts';

const PER_DAY = { hours: 24, minutes: 1440, seconds: 86_400 };
const UNITS = { h: 'hours', m: 'minutes', s: 'seconds' } as const;

/** A cell's format says what its number means. */
export type CellFormat =
  | { kind: 'number' | 'percent' | 'date' | 'time' }
  | { kind: 'duration'; unit: keyof typeof PER_DAY }
  | { kind: 'padded'; code: string };

export const PLAIN: CellFormat = { kind: 'number' };

/** A workbook names these formats by number alone. They include the East Asian and Thai ones. */
const BUILT_IN: [CellFormat, number[]][] = [
  [{ kind: 'percent' }, [9, 10, 67, 68]],
  [{ kind: 'date' }, [14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 34, 35, 36]],
  [{ kind: 'date' }, [50, 51, 52, 53, 54, 55, 56, 57, 58, 71, 72, 73, 74, 77, 81]],
  [{ kind: 'time' }, [18, 19, 20, 21, 32, 33, 45, 47, 75, 76, 78, 80]],
  [{ kind: 'duration', unit: 'hours' }, [46, 79]],
];
const MAX_CODE_LENGTH = 255;

export const builtInFormat = (id: number): CellFormat =>
  BUILT_IN.find(([, ids]) => ids.includes(id))?.[0] ?? PLAIN;

export function formatOfCode(code: string): CellFormat {
  if (code.length > MAX_CODE_LENGTH) return PLAIN;
  try {
    const { type } = getFormatInfo(code);
    const elapsed = tokenize(code).find((token) => token.type === 'DURATION');
    if (elapsed)
      return { kind: 'duration', unit: UNITS[elapsed.raw[1]!.toLowerCase() as keyof typeof UNITS] };
    if (type === 'date' || type === 'datetime') return { kind: 'date' };
    if (type === 'time' || type === 'percent') return { kind: type };
    return /^0(\\?-?0)+(;@)?$/.test(code) ? { kind: 'padded', code } : PLAIN;
  } catch {
    // A code that cannot be parsed changes only how a number looks.
    return PLAIN;
  }
}

const [DAY_ZERO_1900, DAY_ZERO_1904] = [Date.UTC(1899, 11, 30), Date.UTC(1904, 0, 1)];
const [FIRST_DATE, LAST_DATE] = [Date.parse('0001-01-01'), Date.parse('9999-12-31T23:59:59Z')];
/** The 1900 system counts 29 February 1900, which never was. */
const FALSE_LEAP_DAY = 60;

/** A time is stored as a fraction of a day, which can fall just short of its second. */
const wholeSeconds = (days: number): number => Math.round(days * PER_DAY.seconds);
const clockText = (clock: string): string => clock.replace(/^(\d\d:\d\d):00$/, '$1');

function dateText(days: number, from1904: boolean): string {
  if (!from1904 && Math.floor(days) === FALSE_LEAP_DAY) return '1900-02-29';
  const beforeLeapDay = days >= 1 && days < FALSE_LEAP_DAY;
  const dayZero = from1904 ? DAY_ZERO_1904 : DAY_ZERO_1900 + (beforeLeapDay ? DAY_MS : 0);
  const moment = dayZero + wholeSeconds(days) * 1000;
  if (moment < FIRST_DATE || moment > LAST_DATE) return String(days);
  return formatDate(moment, 'datetime').replace(' 00:00:00', '');
}

export function numberText(value: number, cellFormat: CellFormat, from1904: boolean): string {
  switch (cellFormat.kind) {
    case 'date':
      return dateText(value, from1904);
    case 'time':
      if (value < 0) return String(value);
      // Midnight at the end of a day is saved as 1. A larger number has a date, which the format hides.
      if (value > 1) return dateText(value, from1904);
      return clockText(new Date(wholeSeconds(value) * 1000).toISOString().slice(11, 19));
    case 'duration':
      return String(Number((value * PER_DAY[cellFormat.unit]).toPrecision(12)));
    case 'padded':
      return Number.isSafeInteger(value) && value >= 0 ? format(cellFormat.code, value) : String(value);
    default:
      return String(value);
  }
}

/** Strict workbooks write dates and times in ISO 8601, and a bare time may stand on day zero. */
export function isoText(iso: string, { kind }: CellFormat): string {
  const text = iso.replace(/(\.0+)?Z?$/, '').replace(/(\.\d{3})\d+$/, '$1');
  const clock = /^(?:1899-12-3[01]|1904-01-01)?T?(\d\d:.*)$/.exec(text)?.[1];
  if (clock && (kind === 'time' || !text.includes('-'))) return clockText(clock);
  return text.replace(/T00:00(:00)?$/, '').replace(/(?<=\d)T/, ' ');
}
