import { readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { range } from 'd3-array';
import { expect, test } from 'vitest';
import { runCommand } from '../support/command.ts';
import { describeWith, realFile } from '../support/needs.ts';
import { csvRows, reportFiles } from '../support/report.ts';
import { scratchFile, scratchFolder } from '../support/scratch.ts';
import { graunt } from '../support/server.ts';

const reportFile = (parts) => scratchFile('r.json', JSON.stringify({ title: 'T', ...parts }));

test('iris runs with no input, and its page needs nothing else', async () => {
  const { rows, files, charts } = await reportFiles(['iris']);
  expect(rows('averages').map((row) => row.slice(0, 3))).toEqual([
    ['species', 'count', 'sepal_length'],
    ['Setosa', 50, 5.006],
    ['Versicolor', 50, 5.936],
    ['Virginica', 50, 6.588],
  ]);
  expect([rows('mean-sepal-width')[1][0], rows('long-sepals').length - 1]).toEqual([
    expect.closeTo(3.0573, 4),
    118,
  ]);
  const addresses = [...String(files['index.html']).matchAll(/(?:src=|href=|url\()"?(.{5})/g)].map(
    ([, start]) => start,
  );
  expect([charts, [...new Set(addresses)]]).toEqual([2, ['data:']]);
});

test('iris takes coded species, under headers in another spelling', async () => {
  const { rows } = await reportFiles([
    'iris',
    scratchFile(
      'i.csv',
      'Species;Sepal Length;Sepal Width;Petal Length;Petal Width\n2;6,5;3;5;2\n0;5;3;1;0,5\n',
    ),
  ]);
  expect(rows('averages').slice(1)).toEqual([
    ['Setosa', 1, 5, 3, 1, 0.5],
    ['Virginica', 1, 6.5, 3, 5, 2],
  ]);
});

test('the example in the docs runs and gives what they say', async () => {
  const blocks = [...readFileSync('docs/explore.md', 'utf8').matchAll(/```(csv|json)\n(.*?)```/gs)].map(
    ([, , text]) => text,
  );
  const { files, charts } = await reportFiles([
    scratchFile('towns.json', blocks[1]),
    scratchFile('towns.csv', blocks[0]),
    '--param',
    'since=2021',
  ]);
  expect([String(files['rates.csv']), charts]).toEqual([blocks[2], 1]);
});

test.each([
  [
    { steps: { a: { from: 'in', where: [{ column: 'x', op: 'like' }] } } },
    /steps\.a\.where\[0\]\.op: Invalid option/,
  ],
  [{ tables: [{ name: '../x', title: '', data: 'in' }] }, /tables\[0\]\.name: Use lower-case/],
  [
    { steps: { a: { from: 'a' } }, tables: [{ name: 'x', title: '', data: 'a' }] },
    /no input or earlier step "a"/,
  ],
  [{ code: 'x' }, /Unrecognized key/],
])('a report with %j is refused', async (parts, message) => {
  const report = reportFile({ inputs: { in: { columns: ['x'] } }, ...parts });
  expect(
    await runCommand(['report', report, scratchFile('x.csv', 'x\n1\n'), '--out', scratchFolder()]),
  ).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
});

test('a pivoted name that a column already has gets a column of its own', async () => {
  const report = reportFile({
    inputs: { in: { columns: ['day', 'word', 'n'] } },
    tables: [{ name: 'wide', title: '', data: 'in', pivot: { names: 'word', values: 'n' } }],
  });
  const { rows } = await reportFiles([report, scratchFile('x.csv', 'day,word,n\nMon,day,2\nMon,sun,1\n')]);
  expect(rows('wide')).toEqual([
    ['day', 'day (word)', 'sun'],
    ['Mon', 2, 1],
  ]);
});

test('a second run into a folder removes the outputs that it leaves out, and nothing else', async () => {
  const report = reportFile({
    inputs: { a: { columns: ['x'] }, b: { columns: ['y'], optional: true } },
    tables: ['a', 'b'].map((name) => ({ name, title: '', data: name })),
  });
  const [x, y] = [scratchFile('x.csv', 'x\n1\n'), scratchFile('y.csv', 'y\n1\n')];
  const out = dirname(scratchFile('mine.csv', ''));
  for (const inputs of [[x, y], [x]]) await runCommand(['report', report, ...inputs, '--out', out]);
  expect(readdirSync(out)).toEqual(['a.csv', 'index.html', 'mine.csv']);
});

test('two files that fit one input equally are refused', async () => {
  const report = reportFile({ inputs: { a: { columns: ['x'], file: 'x.csv' } } });
  const rivals = ['1', '2'].map((value) => scratchFile('x.csv', `x\n${value}\n`));
  expect(await graunt(['report', report, ...rivals, '--out', scratchFolder()]).done).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('Give only one of them'),
  });
});

describeWith('real data', 'the published analyses', () => {
  const nearly = (rows) =>
    rows.map((row) => row.map((cell) => (typeof cell === 'number' ? expect.closeTo(cell, 9) : cell)));
  const sorted = (rows) => rows.toSorted((a, b) => (a[0] < b[0] ? -1 : 1));
  const reference = (name) => nearly(sorted(csvRows(readFileSync(realFile(`reference/census-${name}.csv`)))));

  test('census matches the Spark job, and says what it left out', async () => {
    const { rows, stderr, charts, files } = await reportFiles(['census', realFile('census')]);
    expect(rows('by-country')[0].join()).toBe(
      'Country,LifeExpectancy,BirthRate,DeathRate,MaleFemaleRatioAtBirth,CountryMigrationRate',
    );
    expect(rows('by-year')[0].join()).toBe(
      'year,life_expectancy_female,life_expectancy_male,female_overall,male_overall',
    );
    for (const name of ['by-country', 'by-year'])
      expect(sorted(rows(name).slice(1))).toEqual(reference(name));
    for (const text of [stderr, String(files['index.html'])])
      expect(text).toMatch(/Left out .*population-balance.*midyear_population_age_sex\.csv/);
    expect(charts).toBe(7);
  });

  test('census adds up a population file', async () => {
    const ages = range(101);
    const line = (country, year, sex, each) =>
      `XX,${country},${year},${sex},100,${ages.map((age) => each * age)}`;
    const lines = [
      line('Peru', 2000, 'Male', 1),
      line('Peru', 2000, 'Female', 2),
      line('Chad', 2000, 'Male', 9),
      line('Peru', 2030, 'Male', 1),
      line('Peru', 2030, 'Female', 1),
    ];
    const file = scratchFile(
      'p.csv',
      `country_code,country_name,year,sex,max_age,${ages.map((age) => `population_age_${age}`)}\n${lines.join('\n')}`,
    );
    const { rows, charts } = await reportFiles([
      'census',
      realFile('census'),
      file,
      '--param',
      'country=Peru',
    ]);
    expect([rows('population-balance'), charts]).toEqual([
      [
        ['Country', 'Year', 'Male', 'Female'],
        ['Peru', 2000, 5050, 10_100],
      ],
      8,
    ]);
  });

  test('covid', async () => {
    const { rows } = await reportFiles(['covid', realFile('covid/covid19.csv')]);
    expect(rows('row-counts')[1]).toEqual([53_087, 39_974]);
    expect(Object.fromEntries(rows('missing-values'))).toMatchObject({ location: 0, continent: 606 });
    expect(rows('max-deaths').slice(1, 4)).toEqual([
      ['United States', 226_723],
      ['Brazil', 157_946],
      ['India', 120_010],
    ]);
    expect([rows('max-cases')[1], rows('max-cases').at(-1)]).toEqual([
      ['United States', 8_779_653],
      ['Montserrat', 13],
    ]);
  });

  test('trends', async () => {
    const { rows, files } = await reportFiles(['trends', realFile('twitter/trends.csv')]);
    expect(rows('volume')[0]).toEqual(['time', 'total', 'Syria', 'Happy Easter', '#PREMIOSMTVMIAW']);
    expect(
      rows('volume')
        .slice(1, 4)
        .map((row) => row.slice(1, 3)),
    ).toEqual([
      [1_210_685, 0],
      [1_211_454, 0],
      [891_431, 0],
    ]);
    expect(String(files['index.html'])).toContain('53 broken rows');
  });

  test('hashtags', async () => {
    const { rows } = await reportFiles([
      'hashtags',
      realFile('twitter/audience.csv'),
      realFile('twitter/retweets.csv'),
    ]);
    const values = (name) =>
      rows(name)
        .slice(1)
        .map(([, value]) => value);
    // By hand, for followers 10, 30, 40, 50, 60, 70 and has_ht 0, 0, 0, 1, 1, 0.
    const r = 70 / 3 / Math.sqrt((7000 / 3) * (4 / 3));
    expect([values('audience'), values('retweets'), values('correlations')]).toEqual([
      [220, 300],
      [110, 30, 3],
      nearly([[r, r]])[0],
    ]);
  });
});
