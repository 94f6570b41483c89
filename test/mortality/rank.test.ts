import { expect, test } from 'vitest';
import { FLAGS, flagsFromText, flagsToText } from '../../src/mortality/flags.ts';
import { highestFirst, rank } from '../../src/mortality/rank.ts';

const value = (name, number, ...codes) => ({ name, value: number, flags: codes.map((code) => ({ code })) });
const names = (values) => values.map(({ name }) => name).join('');

test('a ranking is highest first, sets flagged values apart, and leaves missing ones out', () => {
  const { ranked, unranked, positions } = rank([
    value('a', -2),
    value('b', 9, 'rounded'),
    value('c', 5, 'pooled-ages'),
    value('d', null, 'no-data'),
    value('e', 5),
    value('f', 7, 'derived'),
  ]);
  expect([names(ranked), names(unranked)]).toEqual(['fcea', 'b']);
  expect(ranked.map((one) => positions.get(one))).toEqual([1, 2, 2, 4]);
});

test('only the weight of a flag decides whether a value is ranked', () => {
  const setApart = Object.keys(FLAGS).filter((code) => rank([value('a', 1, code)]).ranked.length === 0);
  expect(setApart.toSorted()).toEqual(
    'drift early-end few-deaths few-expected late-start missing-periods rounded short-baseline unreliable'.split(
      ' ',
    ),
  );
});

test('a missing value sorts below a negative one', () => {
  expect(names(highestFirst([value('a', null), value('b', -5), value('c', null), value('d', 0)]))).toBe(
    'dbac',
  );
});

test('flags keep an open age group through a table', () => {
  const flags = [{ code: 'no-rate', band: { from: 80, to: Infinity } }, { code: 'rounded' }];
  expect(flagsFromText(flagsToText(flags))).toEqual(flags);
});

test('no code holds the space that separates codes in a download', () => {
  expect(Object.keys(FLAGS).filter((code) => !/^[a-z0-9-]+$/.test(code))).toEqual([]);
});
