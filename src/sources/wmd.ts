import { counted, listed } from '../format.ts';
import type { LoadedTable } from '../ingest/report.ts';
import { ALL_AGES } from '../mortality/age.ts';
import { countryCodeOf, isCountryCode } from '../mortality/countries.ts';
import { cellReader } from '../table/read.ts';
import { type Column, columnNamed } from '../table/table.ts';
import { distinctRows, rowsWhere, type StatedPlace, statedPlaces } from './canonical/columns.ts';
import type { ImportState } from './import-state.ts';
import type { PublisherLayout } from './layout.ts';

const KEYS = ['country_name', 'year', 'time', 'time_unit'];
const CODE = 'iso3c';
type Keys = [name: Column, year: Column, time: Column, unit: Column];

/** The file's `KOS` and `TRA` are not ISO's codes, and its early editions have none. */
function placeOf(name: string, code: string): StatedPlace {
  if (name === 'Transnistria') return { code: 'TRA', name, kind: 'part' };
  const country = isCountryCode(code) ? code : name === 'Bosnia' ? 'BIH' : countryCodeOf(name);
  return country ? { code: country, name, kind: 'country' } : { code: code || name, name };
}

/** Year 0 is a mean of several years. An edition of 2021 gives one week's number to the next as well. */
function usableRows({ table }: LoadedTable, keys: Keys, state: ImportState): Int32Array | undefined {
  const [name, year, time] = keys;
  const [nameAt, yearAt, timeAt] = [cellReader(name), cellReader(year), cellReader(time)];
  const [withMeans, repeats] = [new Set<string>(), [] as number[]];
  const rows = rowsWhere(table.rowCount, (row) => {
    if (yearAt(row) === 0) withMeans.add(String(nameAt(row)));
    else if (keys.every(({ data }) => data[row] === data[row - 1])) repeats.push(row);
    else return true;
    return false;
  });
  if (withMeans.size > 0)
    state.remarks.set(
      'year 0',
      `Year 0 stands for a mean of several years, so the dashboard passes over those rows of ${listed([...withMeans], 3)}.`,
    );
  const [first] = repeats;
  if (first !== undefined)
    state.caveats.set(
      'repeated period',
      `The file has period ${timeAt(first)} of ${yearAt(first)} twice for ${nameAt(first)}${repeats.length > 1 ? `, and ${counted(repeats.length - 1, 'more repeat')}` : ''}. Only the first count is used.`,
    );
  return rows;
}

/** The World Mortality Dataset has deaths of all ages and both sexes, by week, month or quarter as each country reports them. */
export const wmd: PublisherLayout = {
  name: 'World Mortality Dataset',
  source: 'Karlinsky and Kobak, World Mortality Dataset',
  kind: 'counted',
  showsCells: true,
  standsAlone: true,
  hasPeriods: () => true,
  holdsOnly: () => 'deaths',
  // A further column may divide the deaths, as in the authors' file of cities.
  matches({ table }) {
    const names = [...KEYS, 'deaths', ...(columnNamed(table, CODE) ? [CODE] : [])];
    return table.columns.length === names.length && names.every((name) => columnNamed(table, name));
  },

  extract(file, _, state) {
    const { table } = file;
    const keys = KEYS.map((name) => columnNamed(table, name)!) as Keys;
    const [[name, year, labels, unit], code] = [keys, columnNamed(table, CODE)];
    const [nameAt, codeAt] = [cellReader(name), code && cellReader(code)];
    const distinct = distinctRows(name, code);
    const places = distinct.firstRows.map((row) =>
      nameAt(row) === null ? undefined : placeOf(String(nameAt(row)), String(codeAt?.(row) ?? '')),
    );
    return [
      {
        rows: usableRows(file, keys, state),
        name,
        code,
        places: statedPlaces(name.name, distinct, places, state),
        year,
        periods: { labels, unit },
        age: ALL_AGES,
        gender: 'Both',
        figures: { deaths: columnNamed(table, 'deaths') },
      },
    ];
  },
};
