import { group, sum } from 'd3-array';
import { expect, test } from 'vitest';
import { causeRows } from '../../../src/sources/demo/causes.ts';
import { yearlyTable } from '../../../src/sources/demo/generate.ts';
import { periodRows } from '../../../src/sources/demo/weekly.ts';
import { rowsOf } from '../../../src/table/read.ts';

const table = yearlyTable({});
const yearly = (code, year) => sum(rowsOf(table), (row) => (row[0] === code && row[2] === year ? row[5] : 0));

test('months add up to about the deaths of the yearly set, and winter has the most in each hemisphere', () => {
  const rows = periodRows(table);
  const deaths = (code, months) =>
    sum(rows, (row) =>
      row[0] === code && row[2] === 2018 && (months?.includes(row[3]) ?? true) ? row[7] : 0,
    );
  expect(deaths('JPN') / yearly('JPN', 2018)).toBeCloseTo(1, 2);
  expect(deaths('JPN', [1])).toBeGreaterThan(1.1 * deaths('JPN', [7]));
  expect(deaths('BRA', [7])).toBeGreaterThan(1.05 * deaths('BRA', [1]));
});

test('the listed causes never exceed all causes, which are those of the yearly set', () => {
  const rows = causeRows(table);
  const cells = [...group(rows, (row) => String(row.slice(0, 5))).values()];
  expect(cells.filter(([all, ...parts]) => sum(parts, (row) => row[6]) > all[6])).toEqual([]);
  const own = rows.filter((row) => row[0] === 'AUS' && row[2] === 2023 && row[5] === 'All causes');
  expect(sum(own, (row) => row[6])).toBe(yearly('AUS', 2023));
});
