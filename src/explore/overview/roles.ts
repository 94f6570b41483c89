import { isNamedAsCode } from '../../ingest/column-names.ts';
import { countryCodeOf, fromAlpha2, isCountryCode } from '../../mortality/countries.ts';
import { isGroupName } from '../../mortality/place-names.ts';
import { type Cell, isTime } from '../../table/table.ts';
import { HEADER_WORDS } from '../../vocabulary/headers.ts';
import { isTotal, isTotalCode, TOTAL_SPELLINGS } from '../../vocabulary/labels.ts';
import { calendarOf } from '../calendar.ts';
import { holdsYears, wordsOf } from '../years.ts';
import type { ColumnProfile } from './profile.ts';

/** A `period` is a part of a year, such as week 7. A `unit` says what the numbers of its row are. */
export type KeyRole = 'unit' | 'place' | 'sex' | 'age' | 'cause' | 'time' | 'period' | 'other';

/** A key column tells rows apart, and so is never plotted as an amount. */
export interface KeyColumn extends ColumnProfile {
  role: KeyRole;
  isCode: boolean;
}

export interface Roles {
  /** Names stand before the codes for the same things. */
  keys: KeyColumn[];
  /** Suggestions plot the first column of numbers that is not a key, a bound or one year's figures. */
  amount?: string;
}

function roleNamedIn(name: string): KeyRole | undefined {
  const words = wordsOf(name).split(/\W/);
  return (Object.keys(HEADER_WORDS) as (keyof typeof HEADER_WORDS)[]).find((role) =>
    HEADER_WORDS[role].some((word) => words.includes(word)),
  );
}

/** A column of numbers is a key if its whole name matches. "Age group" does, and "Deaths at age 5" does not. */
const KEY_NAME =
  /^((age|agegroup|alter|edad|sex|gender|cause|country|region|state|area|race|year|week|month|quarter|day|hour|time|date|period|mid|group|grp|cat|start|end|from|to|span|interval|of|birth|iso|lat|latitude|lon|long|longitude|decimals|user)( |$))+$/;
const CODE_ENDING = /\b(id|key|no|nr|order|rank|type|level|flag|status|coordinate|postcode|phone)$|^iso\b/;
const BOUND = /\b(upper|lower|uppercl|lowercl|lcl|ucl|ci|sd|se|var)\b/;
/** A heading such as `2020` or `2020W01` names a time, and not what was measured. */
const TIME_HEADING = /^\d{4}(\D|$)/;

export const commonestValues = ({ commonest }: ColumnProfile): Cell[] =>
  commonest?.rows.map(([value]) => value!) ?? [];

export const isCountry = (cell: Cell): boolean =>
  typeof cell === 'string' && (isCountryCode(cell) || Boolean(fromAlpha2(cell) ?? countryCodeOf(cell)));

export const isTotalIn = ({ role }: Pick<KeyColumn, 'role'>, cell: Cell): boolean =>
  typeof cell === 'string' &&
  (TOTAL_SPELLINGS.includes(cell) || isTotal(cell) || isTotalCode(cell, role === 'sex'));

export function holdsCountries(column: ColumnProfile): boolean {
  const others = commonestValues(column).filter((value) => !isCountry(value));
  const countryCount = commonestValues(column).length - others.length;
  return countryCount > 0 && countryCount > others.filter((value) => !isGroupName(String(value))).length;
}

function holdsTimes(column: ColumnProfile): boolean {
  const { commonest } = column;
  if (isTime(column)) return true;
  if (!commonest) return false;
  const calendar = calendarOf(commonest, 0);
  if (calendar?.dated && calendar.complete) return true;
  // "Deaths under 1 year" is named like years too.
  const years = commonestValues(column).filter((value) => Number(value) >= 1000 && Number(value) < 3000);
  return years.length >= 0.9 * commonest.rows.length && holdsYears(commonest, 0);
}

/** Flags of 0 and 1, and rows numbered one by one, are labels and not amounts. */
function holdsLabels({ distinct, range: [low, high] = [] }: ColumnProfile, rowCount: number): boolean {
  if (distinct === 2) return low === 0 && high === 1;
  return distinct === rowCount && Number(high) - Number(low) + 1 === rowCount;
}

function keyOf(column: ColumnProfile, rowCount: number): KeyColumn | undefined {
  const { name, type } = column;
  const words = wordsOf(name);
  const isCode = isNamedAsCode(name) || CODE_ENDING.test(words);
  if (holdsTimes(column)) return { ...column, role: 'time', isCode };
  const isNamedAsKey = isCode || (KEY_NAME.test(words) && !/\d/.test(name));
  if (type === 'number' && !isNamedAsKey)
    return holdsLabels(column, rowCount) ? { ...column, role: 'other', isCode: true } : undefined;
  return { ...column, role: roleNamedIn(name) ?? (holdsCountries(column) ? 'place' : 'other'), isCode };
}

/** A column of one value tells no rows apart, and a column of numbers that was read as text is neither key nor amount. */
export function rolesOf(profiles: ColumnProfile[], rowCount: number): Roles {
  const roles: Roles = { keys: [] };
  for (const column of profiles) {
    const { name, flaw, missing, distinct = column.distinctAtLeast } = column;
    if (!distinct || (flaw && !roleNamedIn(name))) continue;
    const key = keyOf(column, rowCount);
    if (key && (distinct > 1 || missing > 0)) roles.keys.push(key);
    if (!key && !BOUND.test(wordsOf(name)) && !TIME_HEADING.test(name)) roles.amount ??= name;
  }
  roles.keys.sort((a, b) => Number(a.isCode) - Number(b.isCode));
  return roles;
}
