import { expect, test } from 'vitest';
import { baselineWords } from '../../src/dashboard/excess/wording.ts';

test.each([
  ['2020-03-01', '2021-06-01', '2020'],
  ['2010-01-01', '2012-12-31', '2014'],
  ['2010-01-01', '2022-12-31', '2014 and 2020'],
])('from %s to %s, a trend of 2015 to 2019 is held at %s', (from, to, held) => {
  const choice = { years: { from: 2015, to: 2019 }, from: Date.parse(from), to: Date.parse(to) };
  expect(baselineWords('held', choice)).toBe(`trend of 2015–2019, held at ${held}`);
});
