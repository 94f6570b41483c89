import { codedTextColumn, numberColumn, tableFromRows, textColumn } from '../../table/build.ts';
import { allocateCodes } from '../../table/memory.ts';
import type { Cell, Column, Table, TextColumn } from '../../table/table.ts';
import { demoBlocks } from './blocks.ts';
import { causeRows } from './causes.ts';
import { DISTRICT_KEYS, districtCounts } from './districts.ts';
import { SYNTHETIC_FILES } from './records.ts';
import { BLOCK_KEYS, demoShape, HEADER } from './shape.ts';
import { periodRows } from './weekly.ts';
import { YEARLY_KEYS, YEARLY_PLACES, YEARS, yearlyCounts } from './yearly.ts';

/** Repeats each text `run` times, and starts again after the last. No row ever holds a string, so millions stay cheap. */
function cyclingColumn(name: string, texts: string[], run: number, rowCount: number): TextColumn {
  const { data: codes, dictionary, maxCode } = textColumn(name, texts, 'shared');
  const data = allocateCodes(maxCode, rowCount, 'shared');
  codes.forEach((code, index) => {
    data.fill(code, index * run, (index + 1) * run);
  });
  for (let filled = texts.length * run; filled < rowCount; filled *= 2) data.copyWithin(filled, 0, filled);
  return codedTextColumn(name, data, dictionary, 'shared');
}

/** Synthetic figures in the real file's layout, with `size` times its rows. */
export function demoTable({ seed, size = 1 }: { seed?: number; size?: number }): Table {
  const shape = demoShape(size);
  const rowsPerPlace = shape.years.length * BLOCK_KEYS.length;
  const rowCount = shape.places.length * rowsPerPlace;
  const years = new Float64Array(rowCount);
  const deaths = new Float64Array(rowCount);
  const rates = new Float64Array(rowCount);
  let row = 0;
  for (const block of demoBlocks(shape, seed)) {
    years.fill(block.year, row, row + BLOCK_KEYS.length);
    deaths.set(block.deaths, row);
    rates.set(block.rates, row);
    row += BLOCK_KEYS.length;
  }

  const byPlace = (key: 'code' | 'name'): TextColumn =>
    cyclingColumn(
      HEADER[key],
      shape.places.map((place) => place[key]),
      rowsPerPlace,
      rowCount,
    );
  const byRow = (key: 'age' | 'sex'): TextColumn =>
    cyclingColumn(
      HEADER[key],
      BLOCK_KEYS.map((keys) => keys[key]),
      1,
      rowCount,
    );
  return {
    rowCount,
    columns: [
      byPlace('code'),
      byPlace('name'),
      numberColumn({ name: HEADER.year, type: 'number' }, years, 'shared'),
      byRow('age'),
      byRow('sex'),
      numberColumn({ name: HEADER.deaths, type: 'number' }, deaths, 'shared'),
      numberColumn({ name: HEADER.rate, type: 'number' }, rates, 'shared'),
    ],
  };
}

/** Synthetic deaths and populations for every year, with no totals. */
export function yearlyTable({ seed }: { seed?: number }): Table {
  const counts = yearlyCounts(seed);
  const rowCount = counts.deaths.length;
  const labels = (name: string, texts: string[], run: number): TextColumn =>
    cyclingColumn(name, texts, run, rowCount);
  const numbers = (name: string, values: number[]): Column =>
    numberColumn({ name, type: 'number' }, Float64Array.from(values), 'shared');
  const rowsPerPlace = YEARS.length * YEARLY_KEYS.length;
  return {
    rowCount,
    columns: [
      ...(['code', 'name'] as const).map((key) =>
        labels(
          HEADER[key],
          YEARLY_PLACES.map((place) => place[key]),
          rowsPerPlace,
        ),
      ),
      numbers(HEADER.year, counts.years),
      ...(['sex', 'age'] as const).map((key) =>
        labels(
          HEADER[key],
          YEARLY_KEYS.map((keys) => keys[key]),
          1,
        ),
      ),
      numbers('Deaths', counts.deaths),
      numbers('Population', counts.populations),
    ],
  };
}

/** Synthetic deaths and populations by district and deprivation. */
export function districtsTable(_: object): Table {
  const { deaths, populations } = districtCounts();
  const { places, fifths, years, sexes, ages } = DISTRICT_KEYS;
  const rowCount = deaths.length;
  const perYear = sexes.length * ages.length;
  const numbers = (name: string, values: Float64Array): Column =>
    numberColumn({ name, type: 'number' }, values, 'shared');
  return {
    rowCount,
    columns: [
      cyclingColumn('Deprivation', fifths, rowCount / fifths.length, rowCount),
      cyclingColumn('District', places, years.length * perYear, rowCount),
      numbers(
        HEADER.year,
        deaths.map((_, row) => years[Math.floor(row / perYear) % years.length]!),
      ),
      cyclingColumn(HEADER.sex, sexes, ages.length, rowCount),
      cyclingColumn(HEADER.age, ages, 1, rowCount),
      numbers('Deaths', deaths),
      numbers('Population', populations),
    ],
  };
}

function countsTable(labels: string[], rows: Cell[][]): Table {
  const names = [HEADER.code, HEADER.name, HEADER.year, ...labels, 'Deaths', 'Population'];
  return tableFromRows(
    names.map((name, index) => ({ name, type: typeof rows[0]![index] === 'number' ? 'number' : 'text' })),
    rows,
    'shared',
  );
}

/** The yearly table's deaths by week or month. */
export const weeklyTable = (yearly: Table): Table =>
  countsTable(['Time', 'Time Unit', HEADER.sex, HEADER.age], periodRows(yearly));

/** The yearly table's deaths by cause. */
export const causesTable = (yearly: Table): Table =>
  countsTable([HEADER.sex, HEADER.age, 'Cause'], causeRows(yearly));

export const syntheticFile = (name: keyof typeof SYNTHETIC_FILES): string =>
  [...SYNTHETIC_FILES[name]()].join('');
