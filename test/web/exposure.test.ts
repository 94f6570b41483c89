// No route may show a visitor or a reader a person's row, or a count below the minimum.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { cross, groups, range, sum } from 'd3-array';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { withheldAmong } from '../../src/mortality/suppression.ts';
import { AS_ADMIN, post, TOKEN, upload } from '../support/admin.ts';
import { flags } from '../support/flags.ts';
import { made } from '../support/mortality.ts';
import { formOn } from '../support/page-form.ts';
import { testInParts } from '../support/parts.ts';
import { ask, routesOf } from '../support/routes.ts';
import { scratchFile, scratchFolder } from '../support/scratch.ts';
import { startServer } from '../support/server.ts';
import { startSite } from '../support/site.ts';

const READ_TOKEN = 'a-token-for-readers';
const ENV = { GRAUNT_ADMIN_TOKEN: TOKEN, GRAUNT_READ_TOKEN: READ_TOKEN };
const MARK = 'Zebulon';
const YEARS = range(2015, 2022);
const AGES = {
  0: 0,
  '1-4': 3,
  ...Object.fromEntries(range(5, 85, 5).map((from) => [`${from}-${from + 4}`, from + 2])),
  '85+': 90,
};
const CODES = {
  I21: 'Circulatory diseases',
  C34: 'Cancers and other neoplasms',
  J18: 'Respiratory diseases',
  X70: 'External causes',
};
/** A rate of so few people is written like no other number on any page. */
const HAMLET = 13;
/** Only the hamlet's people are in the last of these groups, which is therefore small in all places together. */
const TIERS = ['1 low', '2 middle', '3 high'];

const csv = (header, rows) => `${header}\n${rows.map((row) => `${row.join()}\n`).join('')}`;

/** Two towns with enough deaths at most ages, a hamlet with `few` a year, and as few from one cause. */
function plant(few, seed) {
  const deaths = YEARS.flatMap((year) => [
    ...cross(['North', 'South'], Object.keys(AGES)).flatMap(([place, age], at) =>
      range(age === '5-9' ? few : 24 + ((at * seed + year) % 7)).map((one) => ({
        year,
        place,
        age,
        sex: 'FM'[one % 2],
        code: Object.keys(CODES)[one % 3],
        tier: TIERS[Math.floor(one / 2) % 2],
      })),
    ),
    ...range(few).map(() => ({ year, place: 'North', age: '20-24', sex: 'M', code: 'X70', tier: TIERS[0] })),
    ...range(few).map(() => ({ year, place: 'Hamlet', age: '85+', sex: 'F', code: 'I21', tier: TIERS[2] })),
  ]);
  const rows = deaths.map(({ year, place, age, sex, code, tier }, at) => [
    `${MARK} ${at}`,
    new Date(Date.UTC(year, 0, 1 + ((at * 37) % 365))).toISOString().slice(0, 10),
    AGES[age],
    sex,
    place,
    code,
    tier,
  ]);
  const flawed = [[`${MARK} broken`], [MARK, MARK, 1, 'F', 'North', 'I21', TIERS[0]]];
  const people = cross(
    cross(YEARS, ['North', 'South', 'Hamlet']),
    cross(['F', 'M'], Object.keys(AGES), TIERS),
    ([year, place], [sex, age, tier]) => [
      year,
      place,
      sex,
      age,
      tier,
      place === 'Hamlet'
        ? HAMLET * Number(sex === 'F' && age === '85+' && tier === TIERS[2])
        : (age === '85+' ? 50 : 2500) * Number(tier !== TIERS[2]),
    ],
  );
  return {
    deaths,
    files: {
      'deaths.csv': csv('name,date of death,age,sex,district,icd10,tier', [
        ...rows.slice(0, 3),
        ...flawed,
        ...rows.slice(3),
      ]),
      'people.csv': csv('year,district,sex,age,tier,population', people),
    },
  };
}

/** The deaths that a row of a download is of, where it says. */
function deathsOf(row, deaths) {
  if (
    !row.year ||
    !row.country_code ||
    row.period ||
    !(row.age_group === 'All ages' || row.age_group in AGES)
  )
    return undefined;
  return deaths.filter(
    (one) =>
      one.year <= row.year &&
      one.year >= (row.year_from ?? row.year) &&
      [one.place, 'All places'].includes(row.country_code) &&
      [one.age, 'All ages'].includes(row.age_group) &&
      ['Both', one.sex === 'F' ? 'Female' : 'Male'].includes(row.gender) &&
      [undefined, 'All', one.tier].includes(row.group) &&
      [undefined, 'All causes', CODES[one.code]].includes(row.cause),
  ).length;
}

const KEYS = ['year', 'year_from', 'previous_year', 'population', 'age', 'projected'];

function expectNoSmallRow(rows, deaths, where) {
  for (const row of rows) {
    expect(row.deaths > 0 && row.deaths < 10, `${where} ${JSON.stringify(row)}`).toBe(false);
    const count = deathsOf(row, deaths);
    const numbers = Object.keys(row).filter((key) => typeof row[key] === 'number' && !KEYS.includes(key));
    if (count > 0 && count < 10)
      expect([numbers, row.flags], `${where} ${JSON.stringify(row)}`).toEqual([
        [],
        expect.stringContaining('suppressed'),
      ]);
  }
  // A gap rests on its reference too, and a slope on every group.
  for (const row of rows.filter((one) => 'ratio' in one || 'sii' in one)) {
    const counts = ('sii' in row ? TIERS : [row.reference_group]).map((group) =>
      deathsOf({ ...row, group }, deaths),
    );
    if (counts.some((count) => count > 0 && count < 10))
      expect(Object.values(row).filter(Number.isFinite), where).toEqual(
        [row.year, row.year_from].filter(Boolean),
      );
  }
  // The total beside the other groups would give back a withheld one.
  if (rows.some(({ group }) => TIERS.includes(group)))
    expect(
      rows.map(({ group }) => group),
      where,
    ).not.toContain('All');
  // What the shares leave over must not be one withheld cause.
  for (const [, own] of groups(
    rows.filter((row) => 'share' in row),
    ({ year, age_group }) => `${year} ${age_group}`,
  )) {
    const hidden = own.filter(({ deaths: shown }) => shown === null).map((row) => deathsOf(row, deaths));
    if (hidden.length > 0 && own.some(({ share }) => share))
      expect([hidden.length > 1, sum(hidden) >= 10], where).toEqual([true, true]);
  }
}

const CHOICES = [
  {},
  {
    country_code: 'Hamlet',
    country1: 'Hamlet',
    country2: 'All places',
    country3: 'North',
    country4: 'South',
  },
  {
    country_code: 'North',
    cause: 'External causes',
    metric: 'Death Rate',
    gender: 'Male',
    join: 'deaths',
    report: 'mortality-summary',
  },
  { country_code: 'South', age_group: '5-9' },
  { country_code: 'Hamlet', pool: 3, metric: 'Mortality Ratio', reference: 'Hamlet' },
  { metric: 'Death Rate', group: TIERS[2], reference_group: TIERS[0] },
];

/** Asks every route that the application has for each choice, and a page for each of its figures in each format. */
async function walk(server, headers, choices, { deaths, few }) {
  const rate = (1e5 * few) / HAMLET;
  const telling = new RegExp(
    [MARK, String(rate).slice(0, 7).replace('.', '\\.'), Math.floor(rate).toLocaleString('en')].join('|'),
  );
  const paths = routesOf(server.app).flatMap(({ method, path }) =>
    method === 'get' ? path.replace(/:\w+/, 'deaths') : [],
  );
  const addresses = new Set(
    cross(
      [...paths, '/datasets/deaths.json'],
      choices,
      (path, choice) => `${path}?${new URLSearchParams({ dataset: 'deaths', ...choice })}`,
    ),
  );
  let withheld = 0;
  for (const address of addresses) {
    const { status, body } = await ask(server, address, { headers });
    // Three of the hamlet's years have the same rate as one, and may be enough to show.
    const secret = address.includes('pool=3') && 3 * few >= 10 ? new RegExp(MARK) : telling;
    expect([status < 500, secret.exec(body)?.[0]], address).toEqual([true, undefined]);
    const [path, query] = address.split('?');
    for (const [, chart] of body.matchAll(/href="[^"]*\.json\?[^"]*chart=(\w+)/g))
      for (const format of ['json', 'csv', 'svg']) addresses.add(`${path}.${format}?${query}&chart=${chart}`);
    for (const [, embed] of body.matchAll(/href="(\/[^"]*embed=[^"]*)"/g))
      addresses.add(embed.replaceAll('&amp;', '&'));
    const { rows } = path.endsWith('.json') && status === 200 ? JSON.parse(body) : {};
    if (Array.isArray(rows)) expectNoSmallRow(rows, deaths, address);
    withheld += Number(body.includes('suppressed'));
  }
  expect(addresses.size).toBeGreaterThan(120);
  expect(withheld).toBeGreaterThan(0);
}

describe.each([
  ['a visitor', [], {}],
  ['a reader', ['--private'], { Authorization: `Bearer ${READ_TOKEN}` }],
])('no route shows %s', { tags: 'long' }, (_, args, headers) =>
  testInParts(CHOICES.length, 'a name or a small count', (share) =>
    fc.assert(
      fc.asyncProperty(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 6 }), async (few, seed) => {
        const server = await startSite(args, { env: args.length > 0 ? ENV : { GRAUNT_ADMIN_TOKEN: TOKEN } });
        const { deaths, files } = plant(few, seed);
        expect(await upload(server, files, { records: 'on', group: 'tier' })).toEqual({
          status: 200,
          ids: ['deaths'],
        });
        await walk(server, headers, share(CHOICES), { deaths, few });
        await server.stop();
      }),
      { seed: 22 + args.length, numRuns: 2, endOnFailure: true },
    ),
  ),
);

describe('an upload that looks like records', () => {
  const { files } = plant(3, 1);
  const filesIn = (folder) =>
    readdirSync(folder, { recursive: true })
      .map((name) => join(folder, name))
      .filter((path) => statSync(path).isFile());

  async function fromBrowser(server) {
    const { headers } = await ask(server, `/signin?token=${TOKEN}`);
    const browser = { Cookie: headers['set-cookie'][0].split(';')[0], Origin: server.url };
    const asJson = { ...browser, Accept: 'application/json' };
    expect(await upload(server, files, {}, '/datasets', asJson)).toEqual({ status: 200, ids: ['deaths'] });
    const page = (await ask(server, '/datasets/deaths', { headers: browser })).body;
    const save = (more) =>
      post(
        server,
        '/datasets/deaths/settings',
        new URLSearchParams([...formOn(page), ...Object.entries(more)]),
        asJson,
      );
    return { page, save };
  }
  const seenBy = async (server) =>
    (
      await Promise.all(
        [
          '/datasets.json',
          '/datasets/deaths.json',
          '/explore.csv?dataset=deaths',
          '/explore?dataset=iris&join=deaths',
        ].map((path) => server.text(path)),
      )
    ).join();

  test("is the admin's alone until it is answered, also after a restart, and is in no cache or log", async () => {
    const env = { GRAUNT_ADMIN_TOKEN: TOKEN, GRAUNT_STORE: scratchFolder(), GRAUNT_LOG_LEVEL: 'info' };
    const first = await startServer([], { env });
    expect((await fromBrowser(first)).page).toContain(`${MARK} 0`);
    expect(await seenBy(first)).not.toMatch(/Zebulon|date of death/);
    const logged = await first.stop();

    const server = await startServer([], { env });
    expect(await seenBy(server)).not.toMatch(/Zebulon|date of death/);
    expect(
      (await post(server, '/datasets/deaths/settings', new URLSearchParams({ source: 'Us' }))).status,
    ).toBe(422);
    expect(
      (await post(server, '/datasets/deaths/settings', new URLSearchParams({ records: 'on', group: 'tier' })))
        .status,
    ).toBe(200);
    expect((await server.json('/oneAnalysis', { dataset: 'deaths' })).rows).toHaveLength(YEARS.length);
    expect(await seenBy(server)).not.toMatch(/Zebulon|date of death/);
    // Leaving out the answer is no way to make the rows public.
    expect(
      (await post(server, '/datasets/deaths/settings', new URLSearchParams({ min_count: '1' }))).status,
    ).toBe(422);
    expect(JSON.stringify([logged, await server.stop()])).not.toContain(MARK);
    const holding = filesIn(env.GRAUNT_STORE).filter((path) => readFileSync(path).includes(MARK));
    expect(
      holding.map((path) => [/datasets.deaths.[0-9a-f]{64}$/.test(path), statSync(path).mode & 0o777]),
    ).toEqual([[true, 0o600]]);
  });

  test('is counted by its own page, or made public by it', async () => {
    const server = await startSite([], { env: { GRAUNT_ADMIN_TOKEN: TOKEN } });
    const { save } = await fromBrowser(server);
    expect((await save({ records: 'on', plain: 'on' })).status).toBe(422);
    expect((await save({ records: 'on' })).status).toBe(200);
    const [own, theirs] = await Promise.all(
      [AS_ADMIN, {}].map(async (headers) =>
        JSON.parse((await ask(server, '/datasets/deaths.json', { headers })).body),
      ),
    );
    expect([own.reports[0].records.leftOut.length, theirs.reports, theirs.minCount]).toEqual([2, [], 10]);
    expect(await server.text('/datasets/deaths')).toMatch(
      /Subtracting one address.*--private.*store's owner alone/s,
    );
    expect((await server.json('/explore', { dataset: 'deaths' })).error).toContain(
      'Explore and reports are closed',
    );
  });

  test('is hidden once it is called records, though a question is open', async () => {
    const server = await startSite([], { env: { GRAUNT_ADMIN_TOKEN: TOKEN } });
    await upload(server, { 'deaths.csv': `who,when\n${MARK},2022-01-01\n` });
    expect(await seenBy(server)).toContain(MARK);
    await post(server, '/datasets/deaths/settings', new URLSearchParams({ records: 'on' }));
    expect(await seenBy(server)).not.toContain(MARK);
  });

  test('from a program or the command line stays public, with a warning', async () => {
    const server = await startServer(['--data', scratchFile('given.csv', files['deaths.csv'])], {
      env: { GRAUNT_ADMIN_TOKEN: TOKEN },
    });
    const { warnings } = await upload(server, { 'deaths.csv': files['deaths.csv'] });
    expect(warnings).toEqual([expect.stringContaining('every visitor can read its rows')]);
    expect(await server.text('/explore.csv', { dataset: 'deaths', limit: 1 })).toContain(MARK);
    expect((await server.stop()).stderr).toContain('Warning: given.csv looks as if each row were one death');
  });
});

describe('a minimum count on a table', () => {
  const rowsOf = async (content, route, params) =>
    (await (await made(content, flags('--min-count 10'))).figures(route, params))[0].rows;

  test('withholds the total that would give back a place, and shows zeros', async () => {
    const rows = await rowsOf(
      'country,year,deaths\nWorld,2022,53\nChad,2022,50\nPeru,2022,3\nMali,2022,0\n',
      '/map',
      { metric: 'Total Deaths' },
    );
    expect(Object.fromEntries(rows.map(({ country_name, deaths }) => [country_name, deaths]))).toEqual({
      World: null,
      Chad: 50,
      Peru: null,
      Mali: 0,
    });
  });

  test('withholds the total beside all places but a small one', async () => {
    const places = { country1: 'Total', country2: 'Alton', country3: 'Brook', metric: 'Total Deaths' };
    const rows = await rowsOf(
      'district,year,deaths\nTotal,2022,144\nAlton,2022,100\nBrook,2022,40\nCray,2022,4\n',
      '/compareCountries',
      places,
    );
    expect(rows.map(({ deaths, flags: own }) => [deaths, own])).toEqual([
      [null, 'suppressed'],
      [100, ''],
      [40, ''],
    ]);
  });

  test('takes a small week out of the running total', async () => {
    const weeks = cross(range(2015, 2021), range(1, 53), (year, week) => [
      'Peru',
      year,
      week,
      year === 2020 && week === 2 ? 3 : 100,
    ]);
    const rows = await rowsOf(csv('country,year,week,deaths', weeks), '/excess');
    expect(rows.slice(0, 3).map(({ deaths, flags: own }) => [deaths, own])).toEqual([
      [100, ''],
      [null, 'suppressed'],
      [100, ''],
    ]);
  });

  test('leaves a life table nothing from which a small row follows', async () => {
    const ages = Object.keys(AGES).map((age) => [
      2022,
      age,
      age === '20-24' ? 4 : 200,
      age === '85+' ? 1000 : 1e5,
    ]);
    const rows = await rowsOf(csv('year,age,deaths,population', ages), '/lifeTable');
    const shown = (key) => rows.map((row) => Number(row[key] !== null)).join('');
    expect(['rate', 'qx', 'lx', 'life_expectancy'].map(shown)).toEqual([
      '1111101111111111111',
      '1111000111111111111',
      '1111100000000000000',
      '0000000111111111111',
    ]);
  });

  test('leaves several ways to share out what is withheld', () =>
    fc.assert(
      fc.property(fc.array(fc.integer({ min: 0, max: 30 }), { minLength: 1, maxLength: 6 }), (counts) => {
        const hidden = [...withheldAmong(range(counts.length), (at) => counts[at], { minCount: 10 })].map(
          (at) => counts[at],
        );
        const shown = counts.filter(Boolean).length - hidden.length;
        expect(hidden.filter((count) => count < 10).sort()).toEqual(
          counts.filter((count) => count > 0 && count < 10).sort(),
        );
        if (hidden.length > 0 && shown > 0)
          expect([hidden.length > 1, sum(hidden) >= 10]).toEqual([true, true]);
      }),
      { seed: 22 },
    ));
});
