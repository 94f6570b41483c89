import { Fault } from '../errors.ts';
import type { FigureName } from '../mortality/observation.ts';
import { textsOf } from '../table/read.ts';
import { type Column, columnNamed } from '../table/table.ts';
import { columnOfNumbers, rowsWhere } from './canonical/columns.ts';
import type { Extract, Header, PublisherLayout } from './layout.ts';

const SEXES = ['Female', 'Male', 'Total'];
const KINDS: Record<string, FigureName> = {
  deaths: 'deaths',
  'death rate': 'rate',
  exposure: 'population',
  population: 'population',
};

/** A title reads `Canada, Death rates (period 5x1), Last modified: …` or `Japan, Deaths (1x1)`. The place may hold commas. */
const TITLE =
  /^"?(.+?)[\s,;"]+(Deaths|Death rate|Exposure|Life table|Population)(?:s|s?[ -]to[ -]risk| size)? \(((?:period|cohort|\d+x\d+|abridged|\d-year)[^)]*)\)[\s,;"]*(Females|Males|Total)?/i;

function titleOf({
  report,
}: Header): { place: string; kind: string; period: boolean; sex?: string } | undefined {
  const match = report.preamble.map((line) => TITLE.exec(line)).find(Boolean);
  return match
    ? {
        place: match[1]!.replace(/, Total Population$/i, ''),
        kind: match[2]!.toLowerCase(),
        period: !/cohort/i.test(match[3]!),
        sex: match[4],
      }
    : undefined;
}

/** Where the territory changed, `1959-` is the old one's people at the end of 1958, and `1959+` the new one's. */
function populationDates(given: Column): Pick<Extract, 'year' | 'rows' | 'populationOn'>[] {
  const labels = textsOf(given);
  if (labels.length === 0 || !labels.every((label) => /^\d{4}[-+]?$/.test(label)))
    return [{ year: given, populationOn: 'January' }];
  const isOld = labels.map((label) => label.endsWith('-'));
  const years = labels.map((label, index) => Number.parseInt(label, 10) - Number(isOld[index]));
  const year = columnOfNumbers(
    given.name,
    Float64Array.from(given.data, (code) => years[code - 1]!),
  );
  const rowsOf = (old: boolean): Int32Array | undefined =>
    rowsWhere(given.data.length, (row) => Boolean(isOld[given.data[row]! - 1]) === old);
  return [
    { year, rows: rowsOf(false), populationOn: 'January' },
    { year, rows: rowsOf(true), populationOn: 'December' },
  ];
}

/** In the Human Mortality Database, the place and the measure are only in the title, and rates are per person. */
export const hmd: PublisherLayout = {
  name: 'Human Mortality Database',
  source: 'Human Mortality Database',
  kind: 'counted',
  matches(file) {
    const title = titleOf(file);
    if (!title || (title.kind === 'life table' && !title.sex)) return false;
    const figures = title.kind === 'life table' ? ['mx'] : SEXES;
    return ['Year', 'Age', ...figures].every((name) => columnNamed(file.table, name));
  },
  holdsOnly: (file) => (KINDS[titleOf(file)!.kind] === 'population' ? 'population' : 'deaths'),

  extract(file) {
    const { table, report } = file;
    const { place, kind, period, sex } = titleOf(file)!;
    if (!period)
      throw new Fault(
        'data',
        `${report.file}: these are cohort figures, by year of birth. The dashboard needs a period file.`,
      );
    const year = columnNamed(table, 'Year')!;
    const shared = { name: place, year, age: columnNamed(table, 'Age')!, ratePer: 1 };
    if (kind === 'life table')
      return [{ ...shared, gender: sex!, figures: { rate: columnNamed(table, 'mx') } }];
    return (kind === 'population' ? populationDates(year) : [{}]).flatMap((dated) =>
      SEXES.map((gender) => ({
        ...shared,
        ...dated,
        gender,
        figures: { [KINDS[kind]!]: columnNamed(table, gender) },
      })),
    );
  },
};
