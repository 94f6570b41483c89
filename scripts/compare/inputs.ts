import { mkdirSync, openAsBlob, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { cross, groups, range, shuffler, sum } from 'd3-array';
import { randomLcg } from 'd3-random';
import writeWorkbook from 'write-excel-file/node';
import { packagePath } from '../../src/paths.ts';

export interface Input {
  id: string;
  files: string[];
  /** As the upload form names them. */
  settings?: Record<string, string>;
}

const FIVES = (open: number): number[] => [0, 1, ...range(5, open + 1, 5)];

interface Shape {
  /** The starts of the age groups. The last is open. */
  starts: number[];
  /** Groups that stand beside their parts. */
  overlaps?: [from: number, below: number][];
  sexes?: string[];
  causes?: string[];
  measures?: ('Deaths' | 'Rate' | 'Population')[];
  unknownAge?: boolean;
  people?: number;
  /** The share of rows that are absent, and of values that are empty. */
  gaps?: number;
  places?: string[];
  /** Places with a size of their own, in place of `people`. */
  sizes?: Record<string, number>;
  years?: number[];
  /** The share by which death rates fall each year. With it, populations hold steady. */
  decline?: number;
}

type Rows = (string | number)[][];

const ALL: [number, number] = [0, Number.POSITIVE_INFINITY];
const WITH_BOTH = ['Male', 'Female', 'Both'];

const SHAPES: Record<string, Shape> = {
  'no-totals': { starts: FIVES(85) },
  'single-ages': { starts: range(111), sexes: WITH_BOTH },
  'open-at-60': { starts: range(0, 61, 10), measures: ['Deaths', 'Rate'] },
  overlaps: {
    starts: FIVES(95),
    overlaps: [
      [0, 5],
      [15, 50],
      [70, ALL[1]],
    ],
    gaps: 0.01,
  },
  'some-totals': {
    starts: FIVES(80),
    overlaps: [ALL],
    sexes: WITH_BOTH,
    measures: ['Deaths', 'Rate', 'Population'],
    gaps: 0.08,
  },
  unknowns: { starts: FIVES(100), sexes: ['Male', 'Female', 'Unknown'], unknownAge: true, gaps: 0.004 },
  causes: { starts: FIVES(75), causes: ['All causes', 'Cancer', 'Injuries'], gaps: 0.003 },
  'no-all-causes': { starts: FIVES(70), causes: ['Cancer', 'Injuries'], sexes: ['Both'] },
  'zero-deaths': { starts: FIVES(105), people: 150 },
  'zero-deaths-and-rates': { starts: FIVES(90), people: 300, measures: ['Deaths', 'Rate'] },
  'rates-only': { starts: FIVES(90), sexes: WITH_BOTH, measures: ['Rate'], gaps: 0.005 },
  'counts-only': { starts: FIVES(65), measures: ['Deaths'], gaps: 0.005 },
  counted: {
    starts: FIVES(85),
    places: ['Japan', 'Peru', 'France', 'Iceland'],
    sizes: { Iceland: 3000 },
    years: range(1996, 2023),
    decline: 0.02,
  },
  districts: {
    starts: FIVES(85),
    places: ['Ashby', 'Brill', 'Corfe', 'Dent', 'Total'],
    sizes: { Dent: 200, Total: 1e6 },
    years: range(2016, 2023),
  },
};

const PLACES = ['Japan', 'Peru', 'Kenya', 'France', 'Atlantis', 'World'];
const YEARS = [1990, 2000, 2001, 2019];

function ageLabel([from, below]: [number, number]): string {
  if (below === ALL[1]) return from === 0 ? 'All ages' : `${from}+`;
  return below === from + 1 ? `${from}` : `${from}-${below - 1}`;
}

/** An invented table, with its header first and its rows in no order. */
function tidyRows(shape: Shape, seed: number): Rows {
  const { starts, overlaps = [], sexes = ['Male', 'Female'], causes, people = 2e5, gaps = 0 } = shape;
  const { measures = ['Deaths', 'Population'], places = PLACES, years = YEARS, sizes, decline = 0 } = shape;
  const random = randomLcg(seed);
  const bands = starts.map((from, index): [number, number] => [from, starts[index + 1] ?? ALL[1]]);
  const ageGroups = [...bands, ...overlaps];
  const rows = cross(places, years).flatMap(([place, year]) =>
    sexes.flatMap((sex) => {
      const level = Math.exp(-decline * (year - years[0]!));
      const size =
        (sizes?.[place] ?? people) * (decline ? 1 : 0.2 + random()) * (sex === 'Unknown' ? 0.001 : 1);
      return (causes ?? [undefined]).flatMap((cause, rank) => {
        const parts = starts.map((age) => {
          const population = Math.ceil(size * Math.exp(-((age / 75) ** 4)));
          const hazard = Math.min(0.6, 0.02 * Math.exp(-2 * age) + 3e-4 + 4e-5 * Math.exp(0.092 * age));
          return {
            age,
            population,
            deaths: Math.round((population * hazard * level * (0.7 + 0.6 * random())) / (1 + 3 * rank)),
          };
        });
        const row = (age: string, Deaths: number, Population?: number): (string | number)[] => {
          const values = { Deaths, Population, Rate: Population && ((1e5 * Deaths) / Population).toFixed(2) };
          const cells = measures.map((name) => (random() < gaps ? '' : (values[name] ?? '')));
          return [place, year, sex, age, ...(cause ? [cause] : []), ...cells];
        };
        const known = ageGroups.map((group) => {
          const own = parts.filter(({ age }) => age >= group[0] && age < group[1]);
          return row(
            ageLabel(group),
            sum(own, ({ deaths }) => deaths),
            sum(own, ({ population }) => population),
          );
        });
        return shape.unknownAge ? [...known, row('Unknown', Math.floor(40 * random()))] : known;
      });
    }),
  );
  const header = ['Country', 'Year', 'Sex', 'Age', ...(causes ? ['Cause'] : []), ...measures];
  return [header, ...shuffler(random)(rows.filter(() => random() >= gaps))];
}

/** The UN's layout, in thousands. Tuvalu is so small that rounding to whole people sways its rates. */
function unRows(years: number[], seed: number): Rows {
  const places = { World: [900, ''], Japan: [392, 'JPN'], Kenya: [404, 'KEN'], Tuvalu: [798, 'TUV'] };
  const sizes = { World: 3e7, Tuvalu: 400 };
  const shape = { starts: range(0, 101, 5), places: Object.keys(places), sizes, years, decline: 0.015 };
  const cells = groups(tidyRows(shape, seed).slice(1), ([place, year, , age]) => `${place} ${year} ${age}`);
  const rows = cells.map(([, sexes]) => {
    const [male, female] = ['Male', 'Female'].map((sex) => sexes.find((row) => row[2] === sex)!);
    const [place, year, , age] = male!;
    const thousands = [4, 5].flatMap((at) => {
      const [men, women] = [Number(male![at]), Number(female![at])];
      return [men, women, men + women].map((count) => count / 1000);
    });
    return [...places[place as keyof typeof places], place!, 'Medium', year!, age!, ...thousands];
  });
  const figures = cross(['Death', 'Pop'], ['Male', 'Female', 'Total'], (figure, sex) => figure + sex);
  return [['LocID', 'ISO3_code', 'Location', 'Variant', 'Time', 'AgeGrp', ...figures], ...rows];
}

const GBD_HEADER = 'measure,location,sex,age,cause,metric,year,val,upper,lower'.split(',');
const GBD_HIERARCHY = [
  ['Cause ID', 'Cause Name', 'Parent ID', 'Level'],
  [1, 'All causes', 1, 0],
  [2, 'Diseases', 1, 1],
  [3, 'Violence', 1, 1],
  [4, 'Tumours', 2, 2],
  [5, 'Fevers', 2, 2],
];

const withBounds = (value: unknown): number[] => [1, 1.25, 0.75].map((factor) => factor * Number(value));

/** GBD's layout by cause. With `standardized` it has the publisher's standardized rates and nothing else. */
function gbdRows(standardized: boolean, seed: number): Rows {
  const shape: Shape = {
    starts: standardized ? [0] : [0, 5, 15, 50, 70],
    overlaps: standardized ? [] : [ALL],
    places: ['Japan', 'Peru', 'Kenya', 'Global'],
    years: range(2012, 2020),
    sexes: WITH_BOTH,
    causes: GBD_HIERARCHY.slice(1).map(([, name]) => String(name)),
    measures: ['Deaths', 'Rate'],
  };
  const rows = tidyRows(shape, seed)
    .slice(1)
    .flatMap(([place, year, sex, age, cause, deaths, rate]) => {
      const row = (ages: unknown, metric: string, value: unknown): Rows[number] =>
        ['Deaths', place, sex, ages, cause, metric, year, ...withBounds(value)].map(String);
      return [
        ...(standardized ? [] : [row(age, 'Number', deaths), row(age, 'Rate', rate)]),
        ...(age === 'All ages' ? [row('Age-standardized', 'Rate', (0.8 * Number(rate)).toFixed(2))] : []),
      ];
    });
  return [GBD_HEADER, ...rows];
}

/** From 2014 to part of 2022, with a winter peak and a wave in 2020. Peru starts late, and Malta has few deaths. */
function periodRows(unit: 'Week' | 'Month', ages: string[], seed: number): Rows {
  const random = randomLcg(seed);
  const sizes = { Japan: 2000, France: 900, Peru: 400, Malta: 4 };
  const rows = cross(Object.entries(sizes), range(2014, 2023)).flatMap(([[place, size], year]) => {
    const whole = unit === 'Month' ? 12 : [2015, 2020].includes(year) ? 53 : 52;
    const count = place === 'Peru' && year < 2018 ? 0 : year === 2022 ? Math.floor(0.4 * whole) : whole;
    return cross(range(1, count + 1), ages).map(([period, age]) => {
      const [weight, share] = [1 + ages.indexOf(age), period / whole];
      const season = 1 + 0.4 * Math.abs(share - 0.5);
      const wave = year === 2020 && share > 0.2 && share < 0.4 ? 1.5 : 1;
      const deaths = size * weight * season * wave * (1 + 0.01 * (year - 2014)) * (0.95 + 0.1 * random());
      return [
        place,
        year,
        period,
        age,
        Math.round((deaths * 52) / Math.min(whole, 52)),
        (size * 12_000) / weight,
      ];
    });
  });
  return [['Country', 'Year', unit, 'Age', 'Deaths', 'Population'], ...rows];
}

const without = (rows: Rows, ...names: string[]): Rows =>
  rows.map((row) => row.filter((_, at) => !names.includes(String(rows[0]![at]))));

/** Writes invented tables into `folder`, the same each time. */
export async function inventedInputs(folder: string): Promise<Input[]> {
  mkdirSync(folder, { recursive: true });
  const writeText = (name: string, text: string): string => {
    writeFileSync(join(folder, `${name}.csv`), text);
    return join(folder, `${name}.csv`);
  };
  const write = (name: string, rows: unknown[][], separator = ','): string =>
    writeText(name, rows.map((row) => `${row.join(separator)}\n`).join(''));
  const table = (id: string, rows: Rows, settings?: Input['settings']): Input => ({
    id,
    files: [write(id, rows)],
    settings,
  });
  // The tests' files have no types, so a static import would fail the type check.
  const weekly = await import(packagePath('test/support/weekly-files.ts'));
  const [header, ...rows] = tidyRows(
    { starts: FIVES(85), measures: ['Deaths', 'Rate', 'Population'], gaps: 0.004 },
    99,
  );
  const only = (measure: string): unknown[][] =>
    [header!, ...rows].map((row) => [...row.slice(0, 4), row[header!.indexOf(measure)]]);
  const asGbd = rows.flatMap(([place, year, sex, age, ...values]) =>
    ['Number', 'Rate'].flatMap((metric, at) => {
      const bounded = withBounds(values[at]);
      return values[at] === '' ? [] : [['Deaths', place, sex, age, 'All causes', metric, year, ...bounded]];
    }),
  );
  const foreign = [
    ['Land', 'Jahr', 'Geschlecht', 'Alter', 'Tote', 'Ziffer'],
    ...rows.map((row) => [
      ...row.slice(0, 4),
      row[4] === '' ? 'k.A.' : row[4],
      row[5] && (Number(row[5]) / 100).toFixed(4).replace('.', ','),
    ]),
  ];
  const roles = ['place', 'year', 'sex', 'age', 'deaths', 'rate'].map((role, at) => [
    `column_${role}`,
    foreign[0]![at],
  ]);
  const workbook = join(folder, 'two-sheets.xlsx');
  const sheets = [
    { sheet: 'Other', data: tidyRows({ starts: FIVES(60) }, 97) },
    { sheet: 'Chosen', data: tidyRows({ starts: FIVES(80) }, 98) },
  ];
  await writeWorkbook(sheets).toFile(workbook);
  return [
    ...Object.entries(SHAPES).map(([id, shape], seed) => table(id, tidyRows(shape, seed + 1))),
    table('un', unRows(range(2002, 2024), 21)),
    table('un-projected', unRows(range(2018, 2029), 22)),
    table('gbd-causes', gbdRows(false, 23)),
    table('gbd-standardized', gbdRows(true, 24)),
    table('gbd-levels', GBD_HIERARCHY),
    table('complete-causes', tidyRows({ starts: FIVES(85), causes: ['Cancer', 'Heart', 'Other'] }, 25), {
      causes: 'complete',
    }),
    table(
      'no-place',
      without(tidyRows({ starts: FIVES(85), places: ['Peru'], years: range(2010, 2022) }, 26), 'Country'),
      { measure: 'deaths' },
    ),
    table('weeks', periodRows('Week', ['0-64', '65+'], 27)),
    table('months', without(periodRows('Month', ['All ages'], 28), 'Age', 'Population')),
    { id: 'wmd', files: [writeText('wmd', weekly.WMD)] },
    { id: 'stmf', files: [writeText('stmf', weekly.STMF_POOLED)] },
    { id: 'stmf-input', files: [writeText('stmf-input', weekly.stmfInput('USA'))] },
    {
      id: 'eurostat-weeks',
      files: [writeText('eurostat-weeks', weekly.EUROSTAT_WEEKS)],
      settings: { measure: 'deaths' },
    },
    table('plain-table', tidyRows({ starts: [0, 65], gaps: 0.05 }, 29), { plain: 'true' }),
    { id: 'sheet', files: [workbook], settings: { member: 'Chosen' } },
    { id: 'rows-apart', files: [write('rows-apart', [GBD_HEADER, ...shuffler(randomLcg(1))(asGbd)])] },
    { id: 'files-apart', files: [write('deaths', only('Deaths')), write('rates', only('Rate'))] },
    {
      id: 'mapped',
      files: [write('mapped', foreign, ';')],
      settings: { ...Object.fromEntries(roles), rate_per: '1000', decimal: 'comma', missing: 'k.A.' },
    },
  ];
}

export function flagsOf({ settings = {} }: Input): string[] {
  return Object.entries(settings).map(([name, value]) => {
    if (name.startsWith('column_')) return `--column=${name.slice('column_'.length)}=${value}`;
    if (name.startsWith('measure:')) return `--measure=${name.slice('measure:'.length)}=${value}`;
    return `--${name.replace('_', '-')}${value === 'true' ? '' : `=${value}`}`;
  });
}

export async function upload(url: string, token: string, { id, files, settings }: Input): Promise<void> {
  const body = new FormData();
  for (const [name, value] of Object.entries({ name: id, ...settings })) body.append(name, value);
  for (const file of files) body.append('file', await openAsBlob(file), basename(file));
  const headers = { Authorization: `Bearer ${token}`, Accept: 'application/json' };
  const response = await fetch(`${url}/datasets`, { method: 'POST', body, headers });
  if (!response.ok) throw new Error(`${id}: ${await response.text()}`);
}
