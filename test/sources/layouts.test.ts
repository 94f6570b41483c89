import { range } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { DASHBOARD_PAGES } from '../../src/dashboard/index.ts';
import { made, open } from '../support/mortality.ts';
import { describeWith, realFile } from '../support/needs.ts';

describe('a tidy table', () => {
  const TIDY =
    'Country,Year,Age,Sex,Deaths,Population\nPeru,2020,0-49,M,10,1000\nPeru,2020,50+,M,30,500\nPeru,2020,0-49,F,5,1000\nPeru,2020,50+,F,15,500\nPeru,2021,0-49,M,10,1000\nPeru,2020,Unknown,F,3,\n';

  test('gets rates from its population, and totals only from a complete set of parts', async () => {
    const { cell } = await made(TIDY);
    expect(await cell({ country_code: 'PER', age_group: '50 plus', gender: 'Male' }, 2020)).toMatchObject({
      deaths: 30,
      rate: 6000,
    });
    expect(await cell({}, 2020)).toMatchObject({ deaths: 63, rate: 2100, derived: 'sum of ages and sexes' });
    expect(await cell({ gender: 'Male' }, 2021)).toMatchObject({ deaths: null, rate: null });
  });

  test('never adds overlapping ages', async () => {
    const { cell } = await made(
      'Country,Year,Age,Sex,Deaths\nPeru,2020,<1 year,M,1\nPeru,2020,1 to 4,M,2\nPeru,2020,Under 5,M,3\nPeru,2020,5+,M,10\nPeru,2020,Age-standardized,M,99\n',
    );
    expect((await cell({}, 2020)).deaths).toBe(13);
  });

  test('with other names is a plain table until its columns are mapped', async () => {
    const content = 'Land,Jahr,Alter,Geschlecht,Tote,Quote\nAtlantis,2020,All ages,Both,12,8.5\n';
    expect((await made(content)).problem).toContain('--column');
    const columns = {
      place: 'Land',
      year: 'jahr',
      age: 'Alter',
      sex: 'Geschlecht',
      deaths: 'Tote',
      rate: 'Quote',
    };
    await expect(made(content, { columns })).rejects.toThrow('--rate-per');
    expect(await (await made(content, { columns, ratePer: 1000 })).cell({}, 2020)).toMatchObject({
      country_code: 'Atlantis',
      deaths: 12,
      rate: 850,
    });
  });

  const H = 'country,year,age,sex';
  test.each([
    [
      'ages as lower bounds',
      `${H},deaths\n${[0, 1, 5, '10+'].map((age) => `Peru,2020,${age},Both,5\n`).join('')}`,
      { deaths: 20 },
    ],
    [
      'ages in other notations',
      `${H},deaths\n${['"[0,15)"', '15-64', '>64', 999].map((age) => `Peru,2020,${age},Both,5\n`).join('')}`,
      { deaths: 20 },
    ],
    [
      'a unit in the title',
      `Death rates per 1000 people\n${H},death rate\nPeru,2020,All,Both,7\n`,
      { rate: 700 },
    ],
    ['a power of ten', `${H},Death rate per 10^5\nPeru,2020,All,Both,700\n`, { rate: 700 }],
    [
      'thousands in a header',
      `${H},Deaths (thousands),Population (millions)\nPeru,2020,All,Both,1.5,0.2\n`,
      { deaths: 1500, rate: 750 },
    ],
    [
      'thousands in a row of units',
      `${H},deaths,population\n,,,,number,thousands\n${[2019, 2020, 2021].map((year) => `Peru,${year},All,Both,1500,200\n`).join('')}`,
      { rate: 750 },
    ],
    [
      'deaths of unknown sex at only some ages, or of unknown age too',
      `${H},deaths\n${['0-49,M,100', '50+,M,400', '0-49,F,100', '50+,F,400', '50+,Unknown,30', 'Age not reported,Unknown,15', 'Unknown,W,5'].map((row) => `Peru,2020,${row}\n`).join('')}`,
      { deaths: 1050 },
    ],
    ...[
      ['0-15', '15-65', '65+'],
      ['0-1', '1-4', '5+'],
      ['0-84', 'Over 85', 'Unknown'],
      ['0-64', 'over 64', 'Unknown'],
      ['Aged under 1', '1 to under 5 years', '5+'],
      ['Y_LT1', 'Y1', 'Y_OPEN'],
    ].map((ages) => [
      `the ages ${ages}`,
      `${H},deaths\n${ages.map((age) => `Peru,2020,${age},Both,5\n`).join('')}`,
      { deaths: 15 },
    ]),
    [
      'a marked year',
      `${H},deaths\nPeru,2019,All,Both,4\nPeru,2020 (provisional),All,Both,5\n`,
      { deaths: 5 },
    ],
    ["Eurostat's code for Greece", 'geo,year,age,sex,deaths\nEL,2020,TOTAL,T,5\n', { country_code: 'GRC' }],
    ['a rate per mille', `${H},Death rate (‰)\nPeru,2020,All,Both,7\n`, { rate: 700 }],
    ['a rate per inhabitants', `${H},Deaths per 1 000 inhabitants\nPeru,2020,All,Both,7\n`, { rate: 700 }],
    ['a population in 1000', `${H},deaths,population in 1000\nPeru,2020,All,Both,1500,200\n`, { rate: 750 }],
    ['a column of units', `${H},rate,unit\nPeru,2020,All,Both,7000,per million\n`, { rate: 700 }],
    [
      'a unit in a note',
      `${H},rate\nPeru,2020,All,Both,70\nNote: Rates are per 10000 people.\n`,
      { rate: 700 },
    ],
    ...[
      'For comparison, the birth rate was 11 per 1000 population.',
      'Rates below 1 per 1000 are unreliable.',
      'Marriage rates are per 1000 people.',
    ].map((note) => [
      `no unit in "${note}"`,
      `${H},rate\nPeru,2020,All,Both,950\n\n"${note}"\n`,
      { rate: 950 },
    ]),
    [
      'no unit in a figure above the table',
      `Births fell to 11 per 1000\n${H},rate\nPeru,2020,All,Both,950\n`,
      { rate: 950 },
    ],
    ['a unit after a year', `Death rates in 2020 per 1000\n${H},rate\nPeru,2020,All,Both,7\n`, { rate: 700 }],
    [
      'a unit after an age',
      `Death rates of people aged 65 per 1000\n${H},rate\nPeru,2020,All,Both,7\n`,
      { rate: 700 },
    ],
    ['a line for the unit', `${H},rate\nPeru,2020,All,Both,7\n\nUnit: ‰\n`, { rate: 700 }],
    ...[
      'Population in thousands.',
      'Note: population figures are in thousands',
      'Population (thousands)',
    ].map((note) => [
      `the note "${note}"`,
      `${H},deaths,population\nPeru,2020,All,Both,150,200\n\n${note}\n`,
      { deaths: 150, rate: 75 },
    ]),
    [
      'one unit in a note for both counts',
      `${H},deaths,population\nPeru,2020,All,Both,1.5,200\n\nUnit: thousands\n`,
      { deaths: 1500, rate: 750 },
    ],
    [
      "a column for the population's unit",
      `${H},deaths,population,population_unit\nPeru,2020,All,Both,150,200,thousands\n`,
      { deaths: 150, rate: 75 },
    ],
    ...[
      ['their own population', 1000, 1000],
      ["everyone's population", 2000, 1500],
    ].map(([what, people, rate]) => [
      `people of other sex with ${what}`,
      `${H},deaths,population\nPeru,2020,All,M,10,1000\nPeru,2020,All,F,10,1000\nPeru,2020,All,Other,10,${people}\n`,
      { deaths: 30, rate },
    ]),
    ...[
      ['Cardiovascular deaths by age and sex', 'Cardiovascular'],
      ['Annual COVID-19 deaths', 'COVID-19'],
      ['Lung cancer mortality', 'Lung cancer'],
      ['Table 3. Suicides by age and sex', 'Suicide'],
      ['Deaths during the COVID-19 pandemic', 'All causes'],
      ['Mortality in Peru including COVID-19 deaths', 'All causes'],
      ['COVID-19 deaths are counted too', 'All causes'],
    ].map(([title, cause]) => [
      `the title "${title}"`,
      `${title}\n${H},deaths\nPeru,2020,All,Both,5\n`,
      { cause },
    ]),
    ...[
      ['Underlying cause of death (ICD-10)', 'Circulatory diseases'],
      ['disease', 'Malaria'],
      ['cause', 'All causes (except injuries)'],
      ['cause', 'A00-B99'],
      ['cause', 'Total, all causes of death [A00-Y89]', 'All causes'],
      ['cause', 'A00-Y89 All causes of death', 'All causes'],
      ['cause', 'All causes of death (A00-Y89) excluding S00-T98', 'All causes'],
      ['cause', 'All deaths', 'All causes'],
      ['icd10', 'A-R_V-Y', 'All causes'],
    ].map(([header, label, cause = label]) => [
      `"${label}" under ${header}`,
      `${H},${header},deaths\nPeru,2020,All,Both,"${label}",5\n`,
      { cause },
    ]),
    [
      'one unit in the title for both counts',
      `Deaths and population (thousands)\n${H},deaths,population\nPeru,2020,All,Both,1.5,200\n`,
      { deaths: 1500, rate: 750 },
    ],
    ...[
      ['a title', `Deaths from lung cancer by age\n${H},deaths\nPeru,2020,All,Both,5\n`, 'Lung cancer'],
      [
        'a column',
        `${H},ICD-10 Chapter,ICD-10 Chapter Code,deaths\nPeru,2020,All,Both,Neoplasms,C00-D48,5\n`,
        'Neoplasms',
      ],
      [
        'a note',
        `${H},deaths\nPeru,2020,All,Both,5\n"---"\n"ICD-10 Codes: C00-C97 (Cancer)"\n`,
        'C00-C97 (Cancer)',
      ],
      ['no source', `Deaths from Statistics Peru\n${H},deaths\nPeru,2020,All,Both,5\n`, 'All causes'],
    ].map(([where, content, cause]) => [`the cause from ${where}`, content, { cause }]),
    [
      'marked subtotals',
      `Notes,${H},deaths\n,Peru,2020,All,M,5\n,Peru,2020,All,F,6\nTotal,Peru,2020,,,11\n,Peru,2020,All,Other,1\n`,
      { deaths: 12 },
    ],
  ])('reads %s', async (_, content, expected) =>
    expect(await (await made(content)).cell({}, 2020)).toMatchObject(expected),
  );

  test.each([
    [`${H},rate\nPeru,2020,80-84,M,69\nPeru,2020,100+,M,520\n`, '--rate-per'],
    [`${H},deaths,population\nPeru,2020,All,M,660000,67000\n`, 'line 2: there are more deaths than people'],
    [`measure,${H},"rate per 100,000"\nIncidence,Peru,2020,All,M,500\n`, 'is not deaths'],
    [
      `${H},rate,unit\nPeru,2020,All,M,7,per 1000\nChad,2020,All,M,700,per 100000\n`,
      'Keep the rows of one unit',
    ],
    [`${H},region,deaths\nPeru,2020,All,M,Lima,7\nPeru,2020,All,M,Puno,7\n`, '"region" divides the rows'],
    [`${H},deaths\nPeru,2020,All,M,7\n,2020,All,F,7\n`, 'merged cells'],
  ])('refuses %j', (content, message) => expect(made(content)).rejects.toThrow(message));

  test.each([
    [`${H},month,deaths\nPeru,2020,All,Both,March,5\n`, /limited to .?month: March/],
    [`${H},region,deaths\nPeru,2020,All,Both,Lima,5\n`, /limited to .?region: Lima/],
    [`${H},region,deaths\nPeru,2020,All,Both,South America,5\n`, undefined],
    [
      `${H},iso3,deaths\nEngland,2019,All,Both,GBR,5\nScotland,2020,All,Both,GBR,5\n`,
      /GBR to both "England" and "Scotland"/,
    ],
    [`${H},iso3,deaths\nSwaziland,2017,All,Both,SWZ,5\nEswatini,2020,All,Both,SWZ,5\n`, undefined],
    [`${H},deaths\nPeru,2020 (provisional),All,Both,5\n`, /2020 as "2020 \(provisional\)"/],
    [`${H},deaths,rate\nPeru,2020,All,Both,500,700\n`, /"rate" states no unit/],
    [`${H},deaths\nPeru,2020*,All,Both,5\n\n* January to June\n`, /"2020\*", and says "\* January to June"/],
    [`${H},deaths\nPeru,2020 [note 1],All,Both,5\n`, /"2020 \[note 1\]"/],
    [`${H},status,deaths\nPeru,2020,All,Both,provisional,5\n`, /some rows as "provisional"/],
    [`${H},ethnicity,deaths\nPeru,2020,All,Both,Asian,5\n`, /limited to .?ethnicity: Asian/],
    [`${H},place_of_death,deaths\nPeru,2020,All,Both,Hospital,5\n`, /: Hospital/],
    [`${H},indicator,deaths\nPeru,2020,All,Both,Circulatory diseases,5\n`, /: Circulatory diseases/],
    [`${H},indicator,deaths\nPeru,2020,All,Both,Registered deaths,5\n`, undefined],
    [
      `${H},scale,deaths\nPeru,2020,All,Both,thousands,5\n`,
      /"thousands", but its counts are taken as they stand/,
    ],
    [
      `${H},deaths,rate\nPeru,2020,All,Both,500,7\n\nRates are per 1000.\n`,
      /per 1,000, since the file says "Rates are per 1000"\./,
    ],
    [
      `${H},deaths,rate\nPeru,2020,All,Both,500,950\n\n"Rates are age-standardised, per 100,000."\n`,
      /may be standardized for age/,
    ],
    [
      `${H},deaths\nPeru,2020,All,Both,5\n"---"\n"Query Parameters:"\n"Weekday: Monday"\n"Group By: Year"\n`,
      /limited to "Weekday: Monday"/,
    ],
  ])('%j has the note %s under its chart', async (content, note) => {
    const [{ notes }] = await (await made(content)).figures('/oneAnalysis');
    expect(notes).toEqual(note ? [expect.stringMatching(note)] : []);
  });

  const byAge = (country, openFrom, share = 1) =>
    range(0, openFrom + 1, 5)
      .map(
        (age) =>
          `${country},2020,${age < openFrom ? `${age}-${age + 4}` : `${age}+`},Both,${share * 5 * Math.exp(0.09 * (age + 5))}\n`,
      )
      .join('');

  test('gives no life expectancy from rates that only one cause could have', async () => {
    const { figures } = await made(`${H},rate per 100000\n${byAge('Peru', 85)}${byAge('Chad', 85, 0.15)}`);
    const [{ rows, notes }] = await figures('/map', { metric: 'Life Expectancy' });
    expect(rows.filter((row) => row.life_expectancy).map((row) => row.country_code)).toEqual(['PER']);
    expect(notes.join()).toMatch(/Chad: the rates are too low/);
  });

  test.each([
    [19, false],
    [400, true],
  ])(
    'with %i of some 5,000 deaths at no known age, a life table is cautioned: %s',
    async (unknown, cautioned) => {
      const rows = byAge('Peru', 85).replace(
        /,([\d.]+)\n/g,
        (_, rate) => `,${Math.round(rate / 6.5)},15000\n`,
      );
      const { figures } = await made(`${H},deaths,population\n${rows}Peru,2020,Unknown,Both,${unknown},\n`);
      const [{ notes }] = await figures('/lifeTable');
      expect(notes.some((note) => note.includes('in no age group'))).toBe(cautioned);
    },
  );

  test('says whose standardized rate rests on an early last age group', async () => {
    const { figures } = await made(`${H},rate per 100000\n${byAge('Peru', 100)}${byAge('Chad', 65)}`);
    const [{ notes }] = await figures('/map', { metric: 'Age-Standardized Rate' });
    expect(notes.filter((note) => note.includes('last age group'))).toEqual([
      expect.stringMatching(/starts at 65.*: Chad\.$/),
    ]);
  });

  test('opens on the last year that most places have', async () => {
    const rows = ['Peru,2020', 'Chad,2020', 'Mali,2020', 'Peru,2021'].map((row) => `${row},All,Both,5\n`);
    const [figure] = await (await made(`${H},deaths\n${rows.join('')}`)).figures('/allAnalysis');
    expect(figure.rows[0].year).toBe(2020);
  });

  test('may be of one place, all ages and both sexes when the user says so', async () => {
    const { cell } = await made('year,deaths\n2020,5\n', { columns: { place: '', age: '', sex: '' } });
    expect(await cell({}, 2020)).toMatchObject({ country_name: 'All places', deaths: 5 });
  });

  test('gives no life expectancy from very wide groups, and says when rows were left out', async () => {
    const { figures } = await made(
      `${H},rate per 100000\nPeru,2020,0-14,M,50\nPeru,2020,15-64,M,300\nPeru,1,2\nPeru,2020,65+,M,4000\n`,
    );
    expect((await figures('/lifeTable'))[0].notes.join()).toMatch(
      /15–64 years spans more than 15 years.*1 broken row/,
    );
  });

  test("keeps a region off the map though its code is a country's", async () => {
    const { data } = await made(
      'location,code,year,age,sex,deaths\nCanterbury,CAN,2020,All,Both,1\nPeru,PER,2020,All,Both,2\n',
    );
    expect(data.catalog.places.map(({ code }) => code)).toEqual(['Canterbury', 'PER']);
  });

  test('takes Georgia for a state among states', async () => {
    const codes = async (other) =>
      (
        await made(`Location,Year,Age,Sex,Deaths\nGeorgia,2020,All,Both,1\n${other},2020,All,Both,2\n`)
      ).data.catalog.places.map(({ code }) => code);
    expect([await codes('Texas'), await codes('Viet Nam')]).toEqual([
      ['Georgia', 'Texas'],
      ['GEO', 'VNM'],
    ]);
  });
});

describeWith('real data', "publishers' layouts", () => {
  const FILES = {
    'GBD 2016': ['gbd-2016-names.csv'],
    'GBD 2019': ['gbd-2019-ids.csv'],
    WHO: ['who-gbr-males.csv', 'who-gbr-females.csv'],
    HMD: ['hmd-canada-Deaths_5x1.txt', 'hmd-canada-Mx_5x1.txt'],
  };
  const exported = (name) => open(FILES[name].map((file) => realFile(`exports/${file}`)));

  test('GBD pairs Number with Rate, for one cause, with intervals', async () => {
    const { cell, figures, data } = await exported('GBD 2016');
    const choice = { country_code: 'Scotland', gender: 'Male', age_group: '0-4 years' };
    expect(await cell(choice, 2016)).toMatchObject({
      deaths: expect.closeTo(134.43),
      rate: expect.closeTo(92.7),
      cause: 'All causes',
    });
    expect((await figures('/oneAnalysis', choice))[0].chart.points[0]).toMatchObject({
      low: 95.312241238,
      high: 183.350110523,
    });
    expect((await cell({ ...choice, cause: data.catalog.causes[1] }, 2016)).deaths).toBeLessThan(134);
    expect((await figures('/map'))[0].notes.join()).toMatch(
      /Only countries are ranked, which leaves out .*Scotland/,
    );
  });

  test('GBD with rates only gives every country its code, and says what it lacks', async () => {
    const { figures, data } = await exported('GBD 2019');
    expect(data.catalog.places.filter(({ code }) => !/^[A-Z]{3}$/.test(code))).toEqual([]);
    const [deaths, rate] = await figures('/oneAnalysis', {
      country_code: 'CHL',
      gender: 'Male',
      age_group: '28-364 days',
    });
    expect(rate.rows[0].rate).toBe(851.728307666543);
    expect(deaths.notes.join()).toContain('rates only');
  });

  test("WHO's two files are one data set with derived totals", async () => {
    const { cell } = await exported('WHO');
    const rows = await Promise.all(['Male', 'Female', 'Both'].map((gender) => cell({ gender }, 2019)));
    expect(rows.map(({ deaths }) => deaths)).toEqual([300_797, 302_622, 603_419]);
    expect(rows.every(({ derived }) => derived)).toBe(true);
  });

  test("HMD's deaths meet its rates", async () => {
    expect(
      await (await exported('HMD')).cell({ age_group: '<1 year', gender: 'Female' }, 2011),
    ).toMatchObject({ country_code: 'CAN', deaths: 790, rate: 429.6 });
  });

  test.each(Object.keys(FILES))('every page works on %s', async (name) => {
    const { build } = await exported(name);
    for (const { route } of DASHBOARD_PAGES) {
      const { figures: all, lead } = await build(route);
      if (all.length === 0) {
        expect([
          '/trend',
          '/surface',
          '/forecast',
          '/causes',
          '/excess',
          '/excessMap',
          '/funnel',
          '/groups',
        ]).toContain(route);
        expect(lead.text).toMatch(/^This data set has/);
      }
      const cells = all.flatMap(({ rows, columns }) =>
        rows.flatMap((row) => columns.map(({ key }) => row[key])),
      );
      expect(cells.filter((cell) => typeof cell === 'number' && !Number.isFinite(cell))).toEqual([]);
    }
  });
});
