import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { runCommand } from '../support/command.ts';
import { scratchFile, scratchFolder } from '../support/scratch.ts';
import { graunt } from '../support/server.ts';

const CSV =
  'Place,day,Deaths in town,2010,2011\nPeru,2020-01-31,9,1,2\nPeru,2021-02-01,100,3,\n"Korea, South",2020-03-01,20,5,6\n';
const file = scratchFile('t.csv', CSV);
const query = (args) => runCommand(['query', ...args]);

test('it prints the JSON shape, names aggregates as typed, and keeps the report off standard output', async () => {
  const { stdout, stderr, code } = await graunt(
    [
      'query',
      '-',
      '--group-by',
      'place',
      '--agg',
      'mean(Deaths in town)',
      '--agg',
      'count()',
      '--sort',
      '-count()',
    ],
    { input: CSV },
  ).done;
  expect(JSON.parse(stdout)).toEqual({
    title: 'Mean of Deaths in town and count of rows by Place',
    columns: ['Place', 'mean(Deaths in town)', 'count()'],
    rows: [
      { Place: 'Peru', 'mean(Deaths in town)': 54.5, 'count()': 2 },
      { Place: 'Korea, South', 'mean(Deaths in town)': 20, 'count()': 1 },
    ],
    notes: [],
    source: 'standard input',
  });
  expect([code, stderr]).toEqual([0, expect.stringContaining('standard input: 3 rows')]);
});

test.each([
  [['--where', 'Deaths in town>=20', '--select', '2010'], '2010\n3\n5\n'],
  [['--where', 'Place in "Korea, South",Chad', '--select', '2010'], '2010\n5\n'],
  [['--where', 'Place contains PER', '--where', '2011 is missing', '--select', 'day'], 'day\n2021-02-01\n'],
  [['--select', '2011'], '2011\n2\n""\n6\n'],
  [['--derive', 'half=2010*.5', '--derive', 'k=half/1e-1', '--select', 'k'], 'k\n5\n15\n25\n'],
  [
    ['--group-by', 'Place', '--agg', 'sum(2010)', '--select', 'Place', '--top', '1'],
    'Place\n"Korea, South"\n',
  ],
  [['--drop-missing', '--agg', 'count()'], 'count()\n2\n'],
  [['--select', 'Place', '--distinct', '--limit', '1'], 'Place\n"Korea, South"\n'],
  [
    ['--unpivot', '2010..2011', '--group-by', 'year', '--agg', 'sum(value)', '--having', 'sum(value)>8'],
    'year,sum(value)\n2010,9\n',
  ],
  [
    [
      '--derive',
      'all=sum(2010..2011)',
      '--derive',
      'y=year(day)',
      '--derive',
      'r=all/2010',
      '--select',
      'y,r',
    ],
    'y,r\n2020,3\n2021,\n2020,2.2\n',
  ],
  [
    ['--derive', 'p=map(Place, Peru=PE)', '--group-by', 'p', '--agg', 'max(2010)', '--top', '1'],
    'p,max(2010)\n"Korea, South",5\n',
  ],
  [
    [
      '--join',
      scratchFile('r.csv', 'name,region\nPeru,America\n'),
      '--on',
      'Place=name',
      '--left',
      '--group-by',
      'region',
      '--agg',
      'count()',
    ],
    'region,count()\nAmerica,2\n,1\n',
  ],
])('%j', async (args, expected) =>
  expect((await query([file, '--format', 'csv', ...args])).stdout).toBe(expected),
);

test.each([
  [['--where', 'sex!=both', '--agg', 'count()'], 'No row has "both" in sex. Did you mean "Both"?'],
  [['--agg', 'sum(n)'], 'The rows for "Both" look like totals'],
  [['--where', 'sex not in Both', '--derive', 'k=n/1000', '--agg', 'sum(k)'], undefined],
  [['--where', 'sex=Both', '--agg', 'sum(n)'], undefined],
  [['--join', scratchFile('j.csv', 'sex,x\nMale,1\nMale,2\n'), '--on', 'sex'], 'the join repeats rows'],
])('%j comes with the caution %s', async (args, caution) => {
  const { notes } = JSON.parse(
    (await query([scratchFile('s.csv', 'sex,n\nMale,1\nFemale,2\nBoth,3\n'), ...args])).stdout,
  );
  expect(notes).toEqual(caution ? [expect.stringContaining(caution)] : []);
});

test('a stray mark among numbers stops comparisons, until it is named', async () => {
  const args = [
    scratchFile('s.csv', 'age,deaths\n<5,<5\n5-9,9\n10+,100\n'),
    '--where',
    'deaths>50',
    '--format',
    'csv',
  ];
  expect(await query(args)).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/--where: .*line 2 holds "<5".*--missing/),
  });
  expect((await query([...args, '--missing', '<5'])).stdout).toBe('age,deaths\n10+,100\n');
});

test('a table for the terminal, and a chart', async () => {
  const chart = join(scratchFolder(), 'out.png');
  const { stdout } = await query([
    file,
    '--group-by',
    'Place',
    '--agg',
    'sum(2010)',
    '--format',
    'table',
    '--chart',
    chart,
  ]);
  expect(stdout).toBe(
    'Place         sum(2010)\n------------  ---------\nKorea, South          5\nPeru                  4\n',
  );
  expect(PNG.sync.read(readFileSync(chart)).width).toBe(1200);
});

test.each([
  [[file, '--group-by', 'Plase'], 2, '--group-by: There is no column "Plase". Did you mean "Place"?'],
  [[file, '--agg', 'maen(2010)'], 2, 'Did you mean "mean"?'],
  [[file, '--where', 'Place'], 2, 'is not a filter'],
  [[file, '--limit', 'x'], 2, 'whole number'],
  [['nowhere.csv'], 1, 'nowhere.csv: there is no such file.'],
  [[scratchFile('b.csv', 'a,b\n1,2\n1,2,3\n4,5\n'), '--strict'], 1, 'b.csv, line 3'],
])('%j exits with %i', async (args, code, message) =>
  expect(await query(args)).toEqual({ code, stdout: '', stderr: expect.stringContaining(message) }),
);

test.each([
  [['--join', 'FLAWED', '--on', 'Place', '--where', 'n>5']],
  [['--join', 'FLAWED', '--on', 'Place', '--unpivot', 'n..m', '--sort', 'value']],
])('a stray mark still stops comparisons after %j', async (args) => {
  const flawed = scratchFile('f.csv', 'Place,n,m\nPeru,<5,<5\nChad,9,9\nMali,100,100\n');
  expect(await query([file, ...args.map((arg) => (arg === 'FLAWED' ? flawed : arg))])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('holds "<5"'),
  });
});

test('a long list in a filter says how much of it the caption leaves out', async () => {
  const chart = join(scratchFolder(), 'out.svg');
  const values = Array.from({ length: 15 }, (_, value) => value).join();
  await query([
    file,
    '--where',
    `2010 in ${values}`,
    '--group-by',
    'day',
    '--agg',
    'count()',
    '--chart',
    chart,
  ]);
  expect(readFileSync(chart, 'utf8')).toContain('and 3 more');
});
