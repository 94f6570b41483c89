import { listed, quoted } from '../../format.ts';
import type { LoadReport } from '../../ingest/report.ts';
import { cellReader, textsOf } from '../../table/read.ts';
import { type Column, squeezed } from '../../table/table.ts';
import type { ImportState } from '../layout.ts';
import { CAUSE_LINE, NAMES_A_CAUSE } from './prose.ts';

/** CDC WONDER lists a query's filters in its notes. Filters on years, ages, sexes and states show in the rows. */
export function noteFilters({ footnotes = [] }: LoadReport, { caveats }: ImportState): void {
  const start = footnotes.indexOf('Query Parameters:');
  const end = footnotes.findIndex((line) => line.startsWith('Group By:'));
  const filters = footnotes
    .slice(start + 1, start < 0 ? 0 : Math.max(end, 0))
    .filter((line) => /^[^:]+: /.test(line) && !CAUSE_LINE.test(line))
    .filter((line) => !/^(title|year\/month: [\d; ]+$)/i.test(line));
  for (const filter of filters) caveats.set(filter, `The export is limited to ${quoted(filter)}.`);
}

export const NARROWING =
  /^\d*(month|quarter|week|(single)?race|ethnic|hispanic|education|marital|occupation|urban|residence|subnational|subdiv|admin\d|state|province|county|district|region|city|municipality|placeof|manner|nationality|citizenship|countryofbirth|religion|depriv)/;
const TOTAL = /^(all|total|both|national|world)\b/i;
/** The part of the world in which a country lies. */
const WORLD_REGION =
  /africa|asia|europe|america|oceania|pacific|mediterranean|caribbean|middle east|^(afr|amr|emr|eur|sear|wpr)o?$/i;
const ROWS_LOOKED_AT = 1000;

function narrowingTest({ name }: Column): ((value: string) => boolean) | undefined {
  const key = squeezed(name);
  if (/code$|id$/.test(key)) return undefined;
  if (/^(indicator|measure|series|variable|category|condition|outcome)/.test(key))
    return (value) => NAMES_A_CAUSE.test(value);
  if (!NARROWING.test(key)) return undefined;
  return (value) => !TOTAL.test(value) && !(key.startsWith('region') && WORLD_REGION.test(value));
}

function narrowingValue(column: Column): string | undefined {
  const narrows = narrowingTest(column);
  const read = cellReader(column);
  for (let row = 0; narrows && row < Math.min(column.data.length, ROWS_LOOKED_AT); row++) {
    const cell = read(row);
    if (cell !== null && narrows(String(cell))) return String(cell);
  }
  return undefined;
}

/** A column such as a month or a region, left unread, would make a part pass for the whole. */
export function noteUnused(columns: Column[], { remarks, caveats }: ImportState, placeName = ''): void {
  if (columns.length === 0) return;
  const names = listed(
    columns.map(({ name }) => quoted(name)),
    8,
  );
  remarks.set(
    `unused ${names}`,
    `The dashboard does not use the column${columns.length > 1 ? 's' : ''} ${names}.`,
  );
  for (const column of columns) {
    // A column for the state in which a county lies does not narrow the county's figures.
    const holdsThePlace =
      /^(county|district|city|municipality)/i.test(placeName) &&
      /^(state|province|region)/i.test(column.name);
    const value = holdsThePlace ? undefined : narrowingValue(column);
    if (value !== undefined && !caveats.has(column.name))
      caveats.set(
        column.name,
        `The file's column ${quoted(column.name)}, with values such as ${quoted(value)}, is not used. These figures may cover only part of a year, a population or its deaths.`,
      );
    const unfinished =
      /status|flag/i.test(column.name) &&
      textsOf(column).find((text) => /provisional|preliminary|incomplete|partial/i.test(text));
    if (unfinished)
      caveats.set(
        column.name,
        `The file's column ${quoted(column.name)} marks some rows as ${quoted(unfinished)}.`,
      );
  }
}
