import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { countryCodeOf, isCountryCode } from '../../src/mortality/countries.ts';
import { formalNames } from '../../src/mortality/formal-names.ts';
import { made } from '../support/mortality.ts';

test.each([
  ['United Mexican States', 'MEX'],
  ["Republic of Côte d'Ivoire", 'CIV'],
  ['Republic of the Niger', 'NER'],
  ['Federal Republic of Nigeria', 'NGA'],
  ['Commonwealth of Dominica', 'DMA'],
  ['Dominican Republic', 'DOM'],
  ['Independent State of Samoa', 'WSM'],
  ['Kosovo (under United Nations Security Council Resolution 1244/99)', 'XKX'],
  ['State of Mexico', undefined],
  ['State of Georgia', undefined],
  ['Republic of China', undefined],
  ['Germany including former GDR', undefined],
  ['German Democratic Republic', undefined],
])('%s is %s', (name, code) => {
  expect(countryCodeOf(name)).toBe(code);
});

test('every formal name belongs to one country', () => {
  const names = formalNames(countryCodeOf);
  expect(names.filter(([code, name]) => !isCountryCode(code) || countryCodeOf(name) !== code)).toEqual([]);
});

test.each([
  ['gbd-formal-names.csv', ['DEU', 'FRA', 'IND'], undefined],
  ['eurostat-germany.csv', ['DEU', 'FRA', 'ITA'], { measure: 'deaths' }],
])('the places of %s are countries', async (name, codes, mapping) => {
  const { data } = await made(readFileSync(new URL(`../cases/${name}`, import.meta.url), 'utf8'), mapping);
  expect(data.catalog.places.map(({ code }) => code).sort()).toEqual(codes);
});
