import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { tooMuchMemory } from '../../src/engine/limits.ts';
import { LocalEngine } from '../../src/engine/local/local-engine.ts';
import { explore } from '../../src/explore/page.ts';
import { readTable } from '../../src/ingest/read-table.ts';
import { testPool } from '../support/pool.ts';
import { readContent } from '../support/read.ts';

const pool = testPool(1);
const local = new LocalEngine(pool);

function opened(table, engine = local) {
  const dataset = { id: 't', name: 't.csv', source: 't.csv', reports: [], table, engine };
  const read = (href = '') =>
    explore.read({ dataset, datasets: [dataset] }, new URL(href, 'http://localhost').searchParams, {});
  const content = (href) => read(href).build();
  return { read, content, figure: async (href) => (await content(href)).figures[0] };
}

const open = async (lines, engine) => opened((await readContent(pool, lines.join('\n'))).table, engine);

async function suggested(page) {
  const { suggestions } = (await page.content()).overview;
  const charts = {};
  for (const { label, href } of suggestions)
    charts[label] = (await page.figure(href)).chart.points.map(({ x, y, series }) =>
      [series ?? [], x, y].flat().join(' '),
    );
  return charts;
}

test('the profile gives each type its own figures', async () => {
  const page = await open([
    'pet,year,kg,seen',
    'cat,2001,1200.5,2020-03-01',
    'dog,2003,,2020-01-31',
    'dog,2003,0.123456,',
    ',2002,7,2020-02-01',
  ]);
  expect((await page.content()).overview.columns).toMatchObject([
    {
      type: 'text',
      missing: 1,
      distinct: '2',
      commonest: [
        { value: 'dog', count: 2 },
        { value: 'cat', count: 1 },
      ],
    },
    { missing: 0, distinct: '3', range: '2001 to 2003' },
    { missing: 1, distinct: '3', range: '0.123456 to 1,200.5' },
    { missing: 1, distinct: '3', range: '2020-01-31 to 2020-03-01' },
  ]);
  expect((await page.content('?limit=2')).overview).toBeUndefined();
});

test('a profile that is cut or has read only the first rows says so', async () => {
  const names = Array.from({ length: 120 }, (_, at) => `c${at}`);
  const wide = (await (await open([names, names.map((_, at) => at)])).content()).overview;
  expect([wide.columns.length, wide.notes]).toEqual([100, ['These are the first 100 of 120 columns.']]);

  const rows = Array.from({ length: 500_001 }, (_, row) => `${row},${row < 500_000 ? 'a' : 'b'}`);
  const long = (await (await open(['n,late', ...rows])).content()).overview;
  expect(long.columns).toMatchObject([
    { distinct: 'at least 50,000', range: '0 to 500,000' },
    { distinct: '2' },
  ]);
  expect(long.notes.join()).toContain('counts the first 50,000 rows');
});

test('a query that is refused costs only its own figures', async () => {
  const engine = {
    run: (query, ...rest) =>
      query.groupBy?.[0] === 'a' ? Promise.reject(tooMuchMemory(2 ** 20)) : local.run(query, ...rest),
  };
  const { figures, overview } = await (await open(['a,b', 'x,5', 'y,8'], engine)).content();
  expect(figures[0].rows).toHaveLength(2);
  expect(overview.columns.map(({ distinct }) => distinct)).toEqual([undefined, '2']);
  expect(overview.notes.join()).toMatch(/left out.*more than 1 MB/);
});

test('suggestions show the rows of totals, and never rank or add them with their parts', async () => {
  const rows = Object.entries({ World: 9000, Asia: 5000, Japan: 300, Peru: 100 }).flatMap(
    ([place, base], id) =>
      [2000, 2010, 2900].flatMap((year, step) =>
        Object.entries({ Both: 0, Female: 10, Male: 20 }).flatMap(([sex, bySex]) =>
          Object.entries({ 'All ages': 0, '5-9': 1, '10-14': 2 }).map(([age, byAge]) =>
            [id + 700, place, year, sex, age, base + 30 * step + bySex + byAge].join(),
          ),
        ),
      ),
  );
  const charts = await suggested(await open(['location_id,location,year,sex,age,death_rate', ...rows]));
  expect(charts).toEqual({
    'death_rate over time': ['2000 9000', '2010 9030', '2900 9060'],
    'Countries with the highest death_rate': ['Japan 330', 'Peru 130'],
  });
});

test('a running total is ranked on the last day that most countries reported', async () => {
  const page = await open([
    'location,date,total_cases',
    ...[
      'Peru,2020-01-01,1',
      'Peru,2020-01-02,5',
      'Chile,2020-01-01,2',
      'Chile,2020-01-02,3',
      'Chile,2020-01-03,9',
    ],
  ]);
  expect((await suggested(page))['Countries with the highest total_cases']).toEqual(['Peru 5', 'Chile 3']);
});

test('there is no ranking where a leading place may or may not be a country', async () => {
  const page = await open(['country,deaths', 'Benelux,90', 'Belgium,40', 'Netherlands,45']);
  expect(await suggested(page)).toEqual({});
});

test('years across the columns are stacked into one line', async () => {
  const page = await open(['Country Name,2000,2001,2002', 'Peru,91,92,93', 'World,70,80,60']);
  expect(await suggested(page)).toEqual({ 'value by year': ['2000 70', '2001 80', '2002 60'] });
});

test('one week of each year is neither a line nor a ranking', async () => {
  const rows = ['Peru', 'Chile'].flatMap((place) =>
    ['2020,1,50', '2020,2,61', '2021,1,72', '2021,2,83'].map((row) => `${place},${row}`),
  );
  expect(await suggested(await open(['country,year,week,deaths', ...rows]))).toEqual({});
});

test.each([['weight', ['weight over time']], ...['patient_id', 'zip', 'upper'].map((name) => [name, []])])(
  '%s is plotted only if it is an amount',
  async (name, titles) => {
    const page = await open([`year,${name}`, '2000,11', '2001,15', '2002,19']);
    expect(Object.keys(await suggested(page))).toEqual(titles);
  },
);

test('rows are counted where each is one thing, and not where they are added up already', async () => {
  const rows = ['cat,4', 'dog,30', 'dog,12', 'dog,9'];
  expect(await suggested(await open(['kind,weight', ...rows]))).toEqual({
    'Count of rows by kind': ['cat 1', 'dog 3'],
  });
  expect(await suggested(await open(['cause,deaths', ...rows]))).toEqual({});
  expect(await suggested(await open(['kind,weight', ...rows, 'Total,55', 'cat,5']))).toEqual({});
});

test('every suggestion for the awkward files draws, with nothing to warn of', async () => {
  const folder = join(import.meta.dirname, '../cases');
  let count = 0;
  for (const name of readdirSync(folder).filter((file) => file.endsWith('.csv'))) {
    const page = opened((await readTable({ path: join(folder, name), name }, { workers: pool })).table);
    for (const { href } of (await page.content()).overview.suggestions) {
      expect(await page.figure(href), href).toMatchObject({
        chart: { points: expect.any(Array) },
        notes: [],
      });
      count++;
    }
  }
  expect(count).toBeGreaterThanOrEqual(10);
});

const AWKWARD = [
  'text,code,n,day,at',
  '"a, ""b""",007,0.1,2020-01-01,2020-01-01 00:00:00',
  "(it's) & =1+1,7,-1e-7,2020-01-02,2020-01-01 10:30:00",
  '"two\nlines",007,,2020-01-01,',
  ',07,0.1,,2020-01-01 10:30:00',
];

test('a click on any value keeps exactly the rows that hold it, and can be undone', async () => {
  const page = await open(AWKWARD);
  const { rows, links } = await page.figure();
  for (const [at, row] of rows.entries())
    for (const [position, [name, value]] of Object.entries(row).entries()) {
      const href = links.cells[at][position];
      expect((await page.figure(href)).rows, href).toEqual(rows.filter((other) => other[name] === value));
      expect(page.read(href).filters.map((filter) => filter.href)).toEqual(['/explore?dataset=t']);
    }
});

test('a click on a group filters its rows, and an aggregate is no link', async () => {
  const page = await open(AWKWARD);
  const [[group, count]] = (await page.figure('?group1=code&where1_op=contains')).links.cells;
  expect(count).toBeUndefined();
  expect((await page.figure(group)).rows).toEqual([{ code: '007', 'count()': 2 }]);
});

test('with every filter in use, the table says why its values are no links', async () => {
  const full = Array.from(
    { length: 12 },
    (_, at) => `where${at + 1}=n&where${at + 1}_op=<&where${at + 1}_value=9`,
  );
  const page = await open(AWKWARD);
  const href = `?${full.join('&')}`;
  expect((await page.figure(href)).links).toMatchObject({
    cells: [],
    hint: expect.stringContaining('remove one'),
  });
  expect((await page.figure(page.read(href).filters[4].href)).links.cells[0][1]).toContain('where5=code');
});

test('a heading sorts, then reverses, also after "top"', async () => {
  const page = await open(['k,v', 'a,5', 'b,1', 'c,9']);
  let figure = await page.figure('?top=2');
  for (const [sorted, values] of [
    ['descending', [9, 5]],
    ['ascending', [1, 5]],
    ['descending', [9, 5]],
  ]) {
    expect([figure.links.headings[1].sorted, figure.rows.map(({ v }) => v)]).toEqual([sorted, values]);
    figure = await page.figure(figure.links.headings[1].href);
  }
});
