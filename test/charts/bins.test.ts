import { expect, test } from 'vitest';
import { binsFor } from '../../src/charts/kinds/bins.ts';

const evenly = (from, to) => Array.from({ length: 101 }, (_, index) => from + ((to - from) * index) / 100);

test('values close together get even steps, whatever one outlier does', () => {
  expect(binsFor([...evenly(52, 83), 20]).labels).toEqual([
    'Under 55',
    '55–60',
    '60–65',
    '65–70',
    '70–75',
    '75–80',
    '80 or more',
  ]);
});

test('values far apart get steps that multiply', () => {
  expect(binsFor(evenly(2.2, 6.8).map((power) => 10 ** power)).labels).toEqual([
    'Under 1K',
    '1K–10K',
    '10K–100K',
    '100K–1M',
    '1M or more',
  ]);
});

test('one value gets one bin', () => {
  expect(binsFor([7, 7])).toEqual({ thresholds: [], labels: ['7'] });
});
