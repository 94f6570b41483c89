// Turns one chunk of a file of records into the keys of their cells. Nothing else of a person leaves the worker.
import { range } from 'd3-array';
import { type Chunk, type ChunkRequest, contentsOf } from '../../ingest/chunk.ts';
import { readDate } from '../../ingest/dates.ts';
import { asText } from '../../ingest/first-rows.ts';
import { readNumber } from '../../ingest/numbers.ts';
import { lineOfRow, MAX_LISTED_ROWS } from '../../ingest/report.ts';
import type { AgeGroup } from '../../mortality/age.ts';
import { type CauseListName, causesOfCode, OTHER_CAUSES } from '../../mortality/cause-lists.ts';
import { weekNumberOf } from '../../mortality/counts.ts';
import { GROUP_KEYS } from '../../mortality/dimensions.ts';
import { ALL_CAUSES, ALL_PLACES, UNKNOWN } from '../../mortality/observation.ts';
import { isWithin } from '../../mortality/tiling.ts';
import { Transferred } from '../../pool/transfer.ts';
import { constantColumn, numberColumn } from '../../table/build.ts';
import { DAY_MS } from '../../table/dates.ts';
import { textsOf } from '../../table/read.ts';
import { takeTableRows } from '../../table/reshape.ts';
import type { Column, ColumnInfo, Table, TextColumn } from '../../table/table.ts';
import { columnOfNumbers, distinctRowsIn, rowsWhere, spreadTexts } from '../canonical/columns.ts';
import { isUnknownLabel } from '../canonical/labels.ts';
import { periodNumber } from '../canonical/period-labels.ts';
import type { LabelRole, Role } from '../recipe/roles.ts';
import { passingRows } from '../recipe/rows.ts';
import type { FileRecipe } from '../recipe/schema.ts';
import {
  inItsCentury,
  leastAge,
  MAX_AGE,
  monthOf,
  mostAge,
  partialDate,
  readBirthDate,
  readPartialDate,
  timeOf,
  yearOf,
} from './dates.ts';
import type { Flaw, Flaws } from './flaws.ts';
import { agesIn, groupIn, sexIn, unitOfAge } from './meanings.ts';

/** How the records of one file are counted. */
export interface Counting {
  recipe: FileRecipe;
  /** For each of the data set's groups, the file's column, if it has one. */
  groups: (string | undefined)[];
  ages: AgeGroup[];
  causeList: CauseListName;
  /** The columns that the filters name, with the types that their first rows have. */
  filtered: ColumnInfo[];
}

export interface CountedChunk extends Pick<Chunk, 'end' | 'lineCount' | 'failure'> {
  /** A row for each death. Its place is still the file's own code and name, on two lines. */
  keys: Table;
  flaws: Flaws;
  /** The days on which somebody died, counted from 1970. An unknown day stands for all of its month. */
  days: number[];
}

/** The cells of a chunk, by the roles of their columns. */
class Records {
  readonly count: number;
  readonly flaws: Flaws = {};
  private readonly lines: Float64Array;

  constructor(
    private readonly chunk: Pick<Chunk, 'rowCount' | 'columns' | 'lines'>,
    private readonly recipe: FileRecipe,
  ) {
    this.count = chunk.rowCount;
    this.lines = Float64Array.from(chunk.lines);
  }

  column(name: string | undefined): TextColumn | undefined {
    return this.chunk.columns.find(({ column }) => column.name === name)?.column as TextColumn | undefined;
  }

  /** The labels of a column by their codes, as the recipe respells them. A missing value is the empty label. */
  labels(column: TextColumn | undefined, role?: LabelRole): string[] {
    const { labels = {}, read: { missing = [] } = {} } = this.recipe;
    const own = ['', ...(column ? textsOf(column) : [])];
    const meanings = new Map([
      ...missing.map((mark) => [mark, ''] as const),
      ...Object.entries((role && labels[role]) ?? {}),
    ]);
    return meanings.size === 0 ? own : own.map((label) => meanings.get(label) ?? label);
  }

  /** Gives each row the number that `read` makes of its label. With no such column, every row has `otherwise`. */
  numbers(role: Role, read: (label: string) => number, otherwise = ''): Uint32Array | Int32Array {
    const column = this.column(this.recipe.columns?.[role]);
    if (!column) return new Int32Array(this.count).fill(read(otherwise));
    const [values, rows] = [
      Int32Array.from(this.labels(column, role as LabelRole), read),
      new Int32Array(this.count),
    ];
    for (let row = 0; row < rows.length; row++) rows[row] = values[column.data[row]!]!;
    return rows;
  }

  note(flaw: Flaw, row: number): void {
    this.flaws[flaw] ??= { count: 0, lines: [] };
    if (this.flaws[flaw].count++ < MAX_LISTED_ROWS) this.flaws[flaw].lines.push(lineOfRow(this.lines, row));
  }
}

/** A column of keys. `texts` has one for each number, and `flaws` says which of those are flawed. */
interface Key {
  name: string;
  numbers: Uint32Array | Int32Array | TextColumn['data'];
  texts: string[];
  flaws: (Flaw | undefined)[];
}

const unknownAs = (flaw: Flaw | undefined, key: Omit<Key, 'flaws'>): Key => ({
  ...key,
  flaws: key.texts.map((text) => (text === UNKNOWN ? flaw : undefined)),
});

function deathDates(records: Records, { columns = {}, every = {}, read }: FileRecipe): Int32Array {
  const dates = records.numbers('date', (label) =>
    readPartialDate(label, read?.dateOrder ?? 'dmy'),
  ) as Int32Array;
  if (!columns.year && !every.year) return dates;
  const [years, days] = [records.numbers('year', Number, every.year), records.numbers('day', Number)];
  const months = records.numbers('month', (label) => periodNumber(label, 'month') ?? 0);
  return dates.map((date, row) => date || partialDate(years[row]!, months[row], days[row]));
}

function ageKey(records: Records, deaths: Int32Array, { recipe, ages }: Counting): Key {
  const unknown = ages.length;
  const groupOf = (label: string): number => {
    const band = agesIn(label);
    return ages.findIndex((group) => band && isWithin(band, group));
  };
  const births = records.numbers('birth_date', (label) =>
    readBirthDate(label, recipe.read?.dateOrder ?? 'dmy'),
  );
  const byYears = range(MAX_AGE + 1).map((years) => groupOf(String(years)));
  const inUnits = (): Int32Array => {
    const [amounts, units] = [
      records.numbers('age', (label) => (/^\d+$/.test(label) ? Number(label) : -1)),
      records.numbers('period_unit', (label) => 100 * unitOfAge(label)),
    ];
    return Int32Array.from(amounts, (amount, row) => byYears[Math.floor((100 * amount) / units[row]!)] ?? -1);
  };
  const stated = recipe.columns?.period_unit ? inUnits() : records.numbers('age', groupOf, recipe.every?.age);
  const numbers = stated.map((group, row) => {
    if (group >= 0) return group;
    const death = deaths[row]!;
    const birth = births[row]! < 0 ? inItsCentury(-births[row]!, death) : births[row]!;
    const youngest = birth ? byYears[leastAge(birth, death)] : undefined;
    return youngest !== undefined && youngest === byYears[mostAge(birth, death)] ? youngest : unknown;
  });
  const texts = [...ages.map(({ label }) => label), UNKNOWN];
  return unknownAs(ages.length > 0 ? 'age' : undefined, { name: 'age_group', numbers, texts });
}

function keyOfColumn(
  records: Records,
  name: string,
  given: string | undefined,
  role: LabelRole,
  otherwise = '',
): Omit<Key, 'flaws'> {
  const column = records.column(given);
  return column
    ? { name, numbers: column.data, texts: records.labels(column, role) }
    : { name, numbers: new Uint8Array(records.count), texts: [otherwise] };
}

function placeKey(records: Records, { columns = {}, every }: FileRecipe): Key {
  const [code, place] = [columns.code, columns.place].map((name) => records.column(name));
  const given = [code, place].filter((column) => column !== undefined);
  const [codes, names] = [records.labels(code, place ? undefined : 'place'), records.labels(place, 'place')];
  const { firstRows, numbers } = distinctRowsIn(given, records.count);
  const texts = firstRows.map((row) => {
    const [own, name] = [
      codes[code?.data[row] ?? 0]!,
      given.length > 0 ? names[place?.data[row] ?? 0]! : (every?.place ?? ALL_PLACES),
    ];
    return !(name || own) || isUnknownLabel(name || own) ? UNKNOWN : `${own}\n${name}`;
  });
  return unknownAs('place', { name: 'country_code', numbers, texts });
}

function causeKey(records: Records, { recipe: { columns = {}, every }, causeList }: Counting): Key {
  const key = keyOfColumn(records, 'cause', columns.cause, 'cause', every?.cause ?? ALL_CAUSES);
  if (!columns.cause) return { ...key, flaws: [] };
  const causes = key.texts.map((label) => causesOfCode(label, causeList)?.at(-1));
  return {
    ...key,
    texts: causes.map((cause) => cause ?? OTHER_CAUSES),
    flaws: key.texts.map((label, at) => (causes[at] ? undefined : label ? 'miscoded' : 'uncoded')),
  };
}

function keysOf(records: Records, deaths: Int32Array, counting: Counting): Key[] {
  const { columns = {}, every } = counting.recipe;
  const meaning = (key: Omit<Key, 'flaws'>, read: (label: string) => string | undefined, flaw?: Flaw): Key =>
    unknownAs(flaw, { ...key, texts: key.texts.map((label) => (label && read(label)) || UNKNOWN) });
  return [
    placeKey(records, counting.recipe),
    ...counting.groups.map((name, at) =>
      meaning(keyOfColumn(records, GROUP_KEYS[at]!, name, 'group'), groupIn, 'group'),
    ),
    meaning(
      keyOfColumn(records, 'gender', columns.sex, 'sex', every?.sex),
      sexIn,
      columns.sex ? 'sex' : undefined,
    ),
    ageKey(records, deaths, counting),
    causeKey(records, counting),
  ];
}

function keptByFilters(
  records: Records,
  { recipe: { where = [], read }, filtered }: Counting,
): Set<number> | undefined {
  if (where.length === 0) return undefined;
  const columns = filtered.map(({ name, type }): Column => {
    const column = records.column(name)!;
    if (type === 'text') return column;
    const values = records
      .labels(column)
      .map((label) =>
        type === 'number'
          ? readNumber(label, read?.decimal ?? 'point')
          : readDate(label, read?.dateOrder ?? 'dmy', 'keep'),
      );
    return numberColumn(
      { name, type },
      Float64Array.from(column.data, (code) => values[code]!),
    );
  });
  return new Set(passingRows({ rowCount: records.count, columns }, where));
}

/** The columns of years, months and weeks. An unknown month or week is missing. */
function timeOfDeaths(dates: Int32Array): { columns: Column[]; days: number[] } {
  const [weekOf, days] = [new Map<number, number>(), [] as number[]];
  const [years, months, weeks] = range(3).map(() => new Float64Array(dates.length)) as [
    Float64Array,
    Float64Array,
    Float64Array,
  ];
  for (let row = 0; row < dates.length; row++) {
    const date = dates[row]!;
    let week = weekOf.get(date);
    if (week === undefined) {
      const [month, day] = [monthOf(date), date % 100];
      week = day ? weekNumberOf(timeOf(date)) : Number.NaN;
      weekOf.set(date, week);
      if (month)
        days.push(
          ...(day ? [timeOf(date) / DAY_MS] : range(timeOf(date + 1) / DAY_MS, timeOf(date + 101) / DAY_MS)),
        );
    }
    years[row] = yearOf(date);
    months[row] = monthOf(date) || Number.NaN;
    weeks[row] = week;
  }
  const columns = Object.entries({ year: years, month: months, week: weeks });
  return { columns: columns.map(([name, values]) => columnOfNumbers(name, values)), days };
}

export function countChunk({
  request,
  counting,
}: {
  request: ChunkRequest;
  counting: Counting;
}): Transferred<CountedChunk> {
  const { recipe, groups, filtered } = counting;
  const used = [...Object.values(recipe.columns ?? {}), ...groups, ...filtered.map(({ name }) => name)];
  const chunk = contentsOf(asText(request), (name) => used.includes(name));
  const { end, lineCount, failure, skipped } = chunk;
  const records = new Records(chunk, recipe);
  if (skipped.count > 0)
    records.flaws.broken = { count: skipped.count, lines: skipped.rows.map(({ line }) => line) };
  const [dates, kept] = [deathDates(records, recipe), keptByFilters(records, counting)];
  const keys = keysOf(records, dates, counting);
  const flawed = keys.filter(({ flaws }) => flaws.some(Boolean));
  const hasDays = Boolean(recipe.columns?.date ?? recipe.columns?.day);
  const rows = rowsWhere(records.count, (row) => {
    const reason = kept && !kept.has(row) ? 'filtered' : dates[row] === 0 && 'undated';
    if (reason) records.note(reason, row);
    else {
      for (const { numbers, flaws } of flawed)
        if (flaws[numbers[row]!]) records.note(flaws[numbers[row]!]!, row);
      if (hasDays && dates[row]! % 100 === 0) records.note('day', row);
    }
    return !reason;
  });
  const all = {
    rowCount: records.count,
    columns: keys.map(({ name, numbers, texts }) => spreadTexts(name, numbers as Uint32Array, texts)),
  };
  const { rowCount, columns } = rows ? takeTableRows(all, rows) : all;
  const time = timeOfDeaths(rows ? Int32Array.from(rows, (row) => dates[row]!) : dates);
  return new Transferred({
    end,
    lineCount,
    failure,
    keys: { rowCount, columns: [...columns, ...time.columns, constantColumn('deaths', 1, rowCount)] },
    flaws: records.flaws,
    days: time.days,
  });
}
