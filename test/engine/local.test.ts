import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { LocalEngine } from '../../src/engine/local/local-engine.ts';
import { numberColumn } from '../../src/table/build.ts';
import { testPool } from '../support/pool.ts';
import * as arbitrary from './arbitrary.ts';
import { conformance, expectNaiveAnswer, tableOf } from './conformance.ts';

const pool = testPool();

const QUICK_SPLITS = [{ count: 2, by: 'rows' }, undefined];
const OTHER_SPLITS = [...[1, 5].map((count) => ({ count, by: 'rows' })), { count: 3, by: 'keys' }];
const SPLITS = [...QUICK_SPLITS, ...OTHER_SPLITS];

function whenSplit(forced) {
  const engine = new LocalEngine(pool, undefined, forced);
  conformance(
    () => engine,
    (table) => table,
    { tables: 60, queries: 10 },
  );

  test('a sorted table of several blocks gives the naive answer', async () => {
    const rows = {
      left: fc.sample(arbitrary.row, { seed: 7, numRuns: 7000 }).sort((a, b) => a.year - b.year),
    };
    const tables = { left: tableOf(rows.left) };
    const cheap = arbitrary.directQuery.filter((query) => !query.aggregates?.some(({ op }) => op === 'corr'));
    for (const query of fc.sample(cheap, { seed: 1620, numRuns: 20 }))
      await expectNaiveAnswer(engine, query, rows, tables);
  });
}

describe.each(QUICK_SPLITS)('split as %j', whenSplit);
describe.each(OTHER_SPLITS)('split as %j', { tags: 'long' }, whenSplit);

describe('large tables', { tags: 'long' }, () => {
  const engine = new LocalEngine(pool);
  const column = (name, length, valueAt) =>
    numberColumn(
      { name, type: 'number' },
      new Float64Array(length).map((_, row) => valueAt(row)),
      'shared',
    );

  test('fan out by row range, and ten million tenths add up to a million', async () => {
    const jobs = [];
    const watched = { size: 2, run: (...job) => jobs.push(job[1]) && pool.run(...job) };
    const table = { rowCount: 1e7, columns: [column('x', 1e7, () => 0.1)] };
    const aggregates = ['sum', 'mean'].map((op) => ({ op, columns: ['x'] }));
    const { rows } = await new LocalEngine(watched).run({ from: 'table', aggregates }, { table });
    expect(rows).toEqual([[1_000_000, 0.1]]);
    expect(jobs.filter((job) => job === 'scanRange')).toHaveLength(2);
  });

  test.each([1, 0.5])('a million groups, with keys %s apart', async (step) => {
    const table = {
      rowCount: 2e6,
      columns: [column('key', 2e6, (row) => (row % 1e6) * step), column('x', 2e6, (row) => row)],
    };
    const query = {
      from: 'table',
      groupBy: ['key'],
      aggregates: [{ op: 'sum', columns: ['x'] }],
      sort: [{ column: 'sum(x)', descending: true }],
      limit: 1,
    };
    expect(await engine.run(query, { table })).toMatchObject({
      total: 1e6,
      rows: [[999_999 * step, 999_999 + 1_999_999]],
    });
  });

  test('many groups fan out by key, missing keys too', async () => {
    const jobs = [];
    const watched = { size: 4, run: (...job) => jobs.push(job[1]) && pool.run(...job) };
    const keyAt = (row) => (row % 400_009 === 0 ? Number.NaN : (row * 7919) % 400_009);
    const table = {
      rowCount: 1.2e6,
      columns: [column('key', 1.2e6, keyAt), column('x', 1.2e6, (row) => row)],
    };
    const sums = new Map();
    for (let row = 0; row < 1.2e6; row++)
      sums.set(keyAt(row) || null, (sums.get(keyAt(row) || null) ?? 0) + row);
    const expected = [...sums].filter(([, sum]) => sum >= 1_200_000).sort((a, b) => a[1] - b[1]);
    const query = {
      from: 'table',
      groupBy: ['key'],
      aggregates: [{ op: 'sum', columns: ['x'], as: 'sum' }],
      having: [{ column: 'sum', op: '>=', value: 1_200_000 }],
      sort: [{ column: 'sum' }],
      offset: 2,
      limit: 40,
    };
    const { rows, total } = await new LocalEngine(watched).run(query, { table });
    expect({ rows, total }).toEqual({ rows: expected.slice(2, 42), total: expected.length });
    expect(rows).toContainEqual([null, 3 * 400_009]);
    expect(jobs.filter((job) => job === 'groupKeyRange')).toHaveLength(4);
  });

  test('the first rows in any order are found from the ends of the blocks', async () => {
    const shapes = [
      (row) => row,
      (row) => (row * 7919) % 1009,
      (row) => ((row * 7919) % 30_011) / 8,
      (row) => (row % 9001 === 0 ? row : Number.NaN),
      () => 1,
    ];
    for (const valueAt of shapes) {
      const table = {
        rowCount: 30_000,
        columns: [column('x', 30_000, valueAt), column('row', 30_000, (row) => row)],
      };
      const all = Array.from({ length: 30_000 }, (_, row) => [
        Number.isNaN(valueAt(row)) ? null : valueAt(row),
        row,
      ]);
      for (const [descending, offset, limit] of [
        [true, 0, 1],
        [false, 0, 3],
        [true, 4, 5],
        [false, 5, 10],
        [true, 0, 16],
      ]) {
        const sorted = all.toSorted(
          ([a], [b]) => (a === null) - (b === null) || (descending ? b - a : a - b),
        );
        expect(
          await engine.run({ from: 'table', sort: [{ column: 'x', descending }], offset, limit }, { table }),
        ).toMatchObject({ rows: sorted.slice(offset, offset + limit), total: 30_000 });
      }
    }
  });

  test('a value is found where it is rare, where it is common, and where that changes', async () => {
    const valueAt = (row) => (row > 9000 && row < 12_000 ? 7 : row % 31 === 0 ? 3 : (row * 7919) % 251);
    const table = {
      rowCount: 20_000,
      columns: [column('x', 20_000, valueAt), column('row', 20_000, (row) => row)],
    };
    for (const value of [0, 3, 7, 250, 251, 259, -1]) {
      const query = { from: 'table', where: [{ column: 'x', op: '=', value }], select: ['row'] };
      const expected = Array.from({ length: 20_000 }, (_, row) => [row]).filter(
        ([row]) => valueAt(row) === value,
      );
      for (const forced of SPLITS)
        expect((await new LocalEngine(pool, undefined, forced).run(query, { table })).rows).toEqual(expected);
    }
  });

  test('rows in blocks that cannot come first still count in the total', async () => {
    const table = { rowCount: 1e6, columns: [column('x', 1e6, (row) => Number(row >= 100_000))] };
    const query = { from: 'table', sort: [{ column: 'x', descending: true }], limit: 1 };
    expect(await engine.run(query, { table })).toMatchObject({ rows: [[1]], total: 1e6 });
  });

  test('too many groups, joined rows or cells are refused', async () => {
    const tables = {
      big: { rowCount: 5.1e6, columns: [column('key', 5.1e6, (row) => row)] },
      small: { rowCount: 5000, columns: [column('key', 5000, () => 1)] },
    };
    await expect(engine.run({ from: 'big', groupBy: ['key'], limit: 1 }, tables)).rejects.toThrow(
      'more than 5,000,000 groups',
    );
    await expect(
      engine.run({ from: 'small', join: [{ table: 'small', on: ['key'] }], limit: 1 }, tables),
    ).rejects.toThrow('join makes more than 20,000,000 rows');
    await expect(engine.run({ from: 'small' }, tables, { maxCells: 4999 })).rejects.toThrow(
      'more than 4,999 cells',
    );
  });
});

test.each([
  [{ groupBy: ['yaer'] }, 'There is no column "yaer".'],
  [{ groupBy: ['Year'] }, 'Did you mean "year"?'],
  [
    { aggregates: [{ op: 'sum', columns: ['place'] }] },
    'sum() needs a number column, but "place" is a text column.',
  ],
  [{ aggregates: [{ op: 'corr', columns: ['year'] }] }, 'corr() takes two columns.'],
  [
    { where: [{ column: 'year', op: '<', value: '2,010' }] },
    'compare it with a number such as 1234.5, not "2,010"',
  ],
  [{ where: [{ column: 'day', op: '=', value: '2021-02-30' }] }, 'a date such as 2020-03-13'],
  [{ where: [{ column: 'year', op: '=' }] }, 'takes one value'],
  [{ join: [{ table: 'left', on: [['year', 'place']] }] }, 'cannot be joined'],
  [{ unpivot: { first: 'kind', last: 'year', names: 'n', values: 'v' } }, '"year" is a number column'],
  [{ derive: [{ op: 'year', columns: ['year'] }] }, 'needs a date column'],
  [{ having: [{ column: 'year', op: '>', value: 1 }] }, 'needs a group'],
  [{ groupBy: ['year', 'year'] }, 'two columns named "year"'],
])('%j is refused', (query, message) =>
  expect(new LocalEngine(pool).run({ from: 'left', ...query }, { left: tableOf([]) })).rejects.toThrow(
    message,
  ),
);
