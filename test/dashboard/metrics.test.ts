import { range } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { figureCsv } from '../../src/charts/export.ts';
import { binsFor } from '../../src/charts/kinds/bins.ts';
import { DASHBOARD_PAGES } from '../../src/dashboard/index.ts';
import { formatInterval } from '../../src/format.ts';
import { render } from '../../src/web/templates.ts';
import { made } from '../support/mortality.ts';

const HEADER = 'Country,Year,Age,Sex,Deaths,Population\n';
const COUNTED = { figures: 'counted' };
const totals = (places) =>
  HEADER +
  Object.entries(places)
    .map(([place, [deaths, people = 100_000]]) => `${place},2020,All,Both,${deaths},${people}\n`)
    .join('');
/** For each place, the people in every age group and a factor on its rates: 1 in 1,000 under 75, and 1 in 10 from there. */
const byAge = (places) =>
  HEADER +
  Object.entries(places)
    .flatMap(([place, [people, factor]]) =>
      range(0, 95, 5).map((age) => {
        const deaths = Math.round(people * factor * (age < 75 ? 0.001 : 0.1));
        return `${place},2020,${age < 90 ? `${age}-${age + 4}` : '90+'},Both,${deaths},${people}\n`;
      }),
    )
    .join('');
const TWO = byAge({ Peru: [10_000, 1], Chad: [10_000, 2] });
const header = (figure) => [...figureCsv(figure)][0].trim().split(',');
const controls = ({ data }, route, params) =>
  DASHBOARD_PAGES.find((page) => page.route === route).read(data, new URLSearchParams(params), {}).controls;
const compared = (set, names, params) =>
  set.build('/compareCountries', {
    ...Object.fromEntries(names.map((name, index) => [`country${index + 1}`, name])),
    ...params,
  });

describe('intervals', () => {
  test('five counted deaths have the exact Poisson bounds, in columns after the old ones', async () => {
    const set = await made(totals({ Peru: [5] }), COUNTED);
    set.data.contents.provenance.warning = 'Synthetic';
    const [, rate] = await set.figures('/oneAnalysis');
    expect(rate.chart.points[0]).toMatchObject({ low: expect.closeTo(1.623), high: expect.closeTo(11.668) });
    expect(header(rate).slice(5)).toEqual(
      'deaths rate warning figure_kind place_kind rate_lower rate_upper flags'.split(' '),
    );
  });

  test('close bounds do not read the same', () => {
    expect(formatInterval(85.97, 86.02, 1)).toBe('85.97 to 86.02');
  });

  test('a table has the bounds next to their value', async () => {
    const [profile] = await (await made(TWO, COUNTED)).figures('/ages');
    const headings = [...(await render('partials/table', profile)).matchAll(/<th scope[^>]*>([^<]+)/g)];
    expect(headings.slice(3, 7).map(([, text]) => text)).toEqual([
      'Rate per 100,000',
      'Lower 95%',
      'Upper 95%',
      'Population',
    ]);
  });

  test('a ranking shows them, and estimates have neither them nor a test', async () => {
    const content = totals({ Peru: [5], Chad: [100] });
    const [map] = await (await made(content, COUNTED)).figures('/map');
    const { entries, unranked } = map.ranking;
    expect([...entries, ...unranked].map(({ interval }) => interval)).toEqual([
      '81.4 to 121.6',
      '1.6 to 11.7',
    ]);
    const { lead, figures } = await compared(await made(content, { figures: 'estimated' }), ['Peru', 'Chad']);
    expect(header(figures[0])).not.toContain('rate_lower');
    expect(lead.text + figures[0].notes).not.toMatch(/chance|interval/);
  });

  test('a withheld one says why, in the notes, the download and the life table', async () => {
    const set = await made(byAge({ Peru: [10_000, 1], Chad: [200, 2] }), COUNTED);
    const { lead, figures } = await compared(set, ['Peru', 'Chad'], { metric: 'Life Expectancy' });
    const reason = 'there are 5,000 people or fewer';
    expect(figures[0].notes).toContain(`No interval is given for Chad in 2020: ${reason}.`);
    expect(header(figures[0]).slice(-2)).toEqual(['withheld', 'flags']);
    expect(figures[0].rows.map(({ flags }) => flags)).toEqual(['derived', 'interval-few-people derived']);
    expect(lead.text).toBe(
      'There is no interval for Chad in 2020, so a difference cannot be told from chance.',
    );
    expect((await set.build('/lifeTable', { country_code: 'Chad' })).lead.text).toContain(reason);
    expect((await set.build('/lifeTable', { country_code: 'Peru' })).lead.text).toContain('(95% interval: ');
  });
});

describe('the sentence on chance', () => {
  const places = { Peru: [100], Chad: [135], Mali: [110], Fiji: [50], Africa: [245, 200_000] };
  const sentence = async (...names) => (await compared(await made(totals(places), COUNTED), names)).lead.text;

  // 35 ÷ √235 is 2.3 standard errors, though the intervals 81–122 and 113–160 overlap. 10 ÷ √210 is 0.7.
  test('tests the difference, not the overlap', async () => {
    expect(await sentence('Peru', 'Chad')).toMatch(
      /^In 2020, the crude death rate in Chad was 35.0 per 100,000 higher than in Peru \(.*\)\. That is more than chance/,
    );
    expect(await sentence('Peru', 'Mali')).toContain('Chance cannot be ruled out');
  });

  test('sets several places against the first', async () => {
    expect(await sentence('Peru', 'Mali', 'Fiji', 'Chad')).toContain(
      'against Peru, the crude death rate was higher by more than chance in Chad; lower by more than chance in Fiji; within the range of chance in Mali.',
    );
  });

  test('knows which places lie inside another', async () => {
    expect(await sentence('Chad', 'WORLD')).toContain('may share deaths');
    expect(await sentence('Chad', 'Africa')).toContain('may share deaths');
    expect(await sentence('Peru', 'Africa')).not.toContain('may share deaths');
  });
});

describe('metrics', () => {
  test('a standard and a range are used, and named in the picture and the download', async () => {
    const { figures } = await made(TWO, COUNTED);
    const peru = async (params) => {
      const [map] = await figures('/map', {
        metric: 'Age-Standardized Rate',
        standard: 'ESP2013',
        ...params,
      });
      return { ...map, value: map.rows.find((row) => row.country_code === 'PER').standardized_rate };
    };
    // ESP 2013 has 9% of its people from age 75.
    const [all, young, single] = [
      await peru(),
      await peru({ age_group: '0-74' }),
      await peru({ age_group: '5-9' }),
    ];
    expect([all.value, young.value, single.value]).toEqual(
      [991, 100, 991].map((rate) => expect.closeTo(rate)),
    );
    expect(young.title).toContain('aged 0–74');
    expect(young.subtitle).toContain('2013 European Standard');
    expect(young.subtitle).not.toContain('intervals');
    expect([header(young).at(-3), young.rows[0].standard]).toEqual(['standard', 'ESP2013']);
    expect([young, single].map(({ notes }) => /does not apply/.test(notes))).toEqual([false, true]);
  });

  test('a ratio is against its reference, and is tested against 1', async () => {
    const set = await made(TWO, COUNTED);
    const { lead, figures } = await compared(set, ['Peru', 'Chad'], {
      metric: 'Mortality Ratio',
      reference: 'PER',
    });
    expect(figures[0].rows.map((row) => row.mortality_ratio)).toEqual([expect.closeTo(1), expect.closeTo(2)]);
    expect(figures[0].subtitle).toContain('in Peru, with 95% intervals');
    expect(lead.text).toBe(
      'In 2020, against the number expected, deaths were higher by more than chance in Chad.',
    );
    const [map] = await set.figures('/map', { metric: 'Mortality Ratio' });
    expect(map.ranking.entries.map(({ value }) => value)).toEqual(['1.33', '0.67']);
  });

  test("a ratio's bins have 1 in the middle, wherever the values lie", async () => {
    const [{ chart }] = await (await made(TWO)).figures('/map', {
      metric: 'Mortality Ratio',
      reference: 'PER',
    });
    expect(binsFor([0.97, 1.01, 1.04], chart.breaks).labels[3]).toBe('0.95–1.05');
    expect(binsFor([3, 5, 9], chart.breaks).labels[3]).toBe('0.95–1.05');
  });

  test.each([
    ['Death Rate', ['age_group']],
    ['Age-Standardized Rate', ['standard', 'age_group']],
    ['Mortality Ratio', ['reference', 'age_group']],
    ['Under-5 Mortality', []],
  ])('%s has only the controls that it uses', async (metric, own) => {
    const names = controls(await made(TWO), '/map', { metric }).map(({ name }) => name);
    expect(names).toEqual(['metric', ...own, 'gender', 'year']);
  });

  test('only what the data can give is offered, but an address may ask for the rest', async () => {
    const set = await made(totals({ Peru: [5], Chad: [9] }));
    expect(controls(set, '/map')[0].options.map(({ value }) => value)).toEqual([
      'Total Deaths',
      'Death Rate',
    ]);
    const [map] = await set.figures('/map', { metric: 'Life Expectancy' });
    expect(map.rows.map((row) => row.life_expectancy)).toEqual([null, null]);
    const { lead } = await set.build('/compareCountries', { metric: 'Adult Mortality' });
    expect(lead.text).toMatch(/no death rates by age.*World Population Prospects/);
  });
});

test('a value that rests on a few rounded deaths is marked, and not ranked', async () => {
  const set = await made(byAge({ Peru: [10_000, 1], Monaco: [100, 1] }), { figures: 'estimated' });
  const [map] = await set.figures('/map');
  const [lines] = (await compared(set, ['Peru', 'Monaco'], { metric: 'Life Expectancy' })).figures;
  for (const { ranking, chart } of [map, lines]) {
    expect(ranking).toMatchObject({ entries: [{ label: 'Peru' }], unranked: [{ label: 'Monaco' }] });
    expect(chart.points.filter(({ unreliable }) => unreliable)).toHaveLength(1);
  }
  expect(lines.chart.points.map(({ series }) => series)).toEqual(['Peru', 'Monaco (unreliable)']);
  expect(header(map)).toContain('caution');
  expect(map.rows.filter(({ flags }) => flags.includes('rounded')).map((row) => row.country_code)).toEqual([
    'MCO',
  ]);
});
