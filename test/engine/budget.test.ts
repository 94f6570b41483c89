import { describe, expect, test } from 'vitest';
import {
  closeShare,
  leavingRoomForPages,
  Meter,
  openShare,
  queryBudget,
  usedBytes,
} from '../../src/engine/local/budget.ts';
import { LocalEngine } from '../../src/engine/local/local-engine.ts';
import { tablesRead } from '../../src/engine/local/tables-read.ts';
import { planQuery } from '../../src/engine/plan.ts';
import { Pool } from '../../src/pool/pool.ts';
import { numberColumn, textColumn } from '../../src/table/build.ts';
import { withFewBuffers } from '../../src/table/pack.ts';
import { testPool } from '../support/pool.ts';

const MB = 2 ** 20;
const pool = testPool();

const column = (name, length, valueAt) =>
  numberColumn(
    { name, type: 'number' },
    new Float64Array(length).map((_, row) => valueAt(row)),
    'shared',
  );
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const aggregates = (count, op, columns = ['x']) =>
  times(count, (index) => ({ op, columns, as: `a${index}` }));
const kindOf = (work) => {
  try {
    work();
  } catch (error) {
    return error.kind;
  }
};

const ROWS = 200_000;
const tables = {
  long: {
    rowCount: ROWS,
    columns: [column('id', ROWS, (row) => row), column('x', ROWS, (row) => row + 0.5)],
  },
  same: { rowCount: 1000, columns: [column('key', 1000, () => 1), column('x', 1000, (row) => row + 0.5)] },
  wide: { rowCount: 5000, columns: times(100, (index) => column(`c${index}`, 5000, (row) => row + 0.5)) },
  essays: { rowCount: 1000, columns: [textColumn('text', Array(1000).fill('a'.repeat(10_000)), 'shared')] },
};
const count = [{ op: 'count' }];
const everyRow = [{ column: 'x', op: '>', value: 0 }];

/** Each needs more than 3 MB by a hand count of its arrays alone. */
const GREEDY = {
  'a join': { from: 'same', join: [{ table: 'same', on: ['key'] }], aggregates: count },
  'a join in an inner query': {
    from: { from: 'same', join: [{ table: 'same', on: ['key'] }], aggregates: count },
  },
  'an unpivot': {
    from: 'wide',
    unpivot: { first: 'c0', last: 'c99', names: 'n', values: 'v' },
    aggregates: count,
  },
  'new columns': {
    from: 'long',
    derive: times(3, (index) => ({ op: '*', columns: ['x', 3], as: `d${index}` })),
    aggregates: count,
  },
  labels: { from: 'long', derive: [{ op: 'map', columns: ['x'], labels: { 1: 'one' } }], aggregates: count },
  'many groups with many aggregates': {
    from: 'long',
    groupBy: ['id'],
    aggregates: aggregates(4, 'mean'),
    limit: 1,
  },
  'distinct rows': { from: 'long', distinct: true, limit: 1 },
  medians: { from: 'long', aggregates: aggregates(3, 'median') },
  'filtered distinct counts': { from: 'long', where: everyRow, aggregates: aggregates(3, 'distinct') },
  'a correlation': { from: 'long', aggregates: aggregates(1, 'corr', ['x', 'id']) },
  'a sort': { from: 'long', sort: [{ column: 'x' }], offset: ROWS - 1 },
  'a long result': { from: 'long', limit: 50_000 },
  'a result that repeats a long text': { from: 'essays' },
};

describe('a share', () => {
  test('is refused for good past the budget, and for now while another holds it', () => {
    const budget = queryBudget(100);
    const [first, second] = [openShare(budget), openShare(budget)];
    new Meter(first).reserve(60);
    expect(kindOf(() => new Meter(first).reserve(41))).toBe('limit');
    expect(kindOf(() => new Meter(second).reserve(101))).toBe('limit');
    expect(kindOf(() => new Meter(second).reserve(41))).toBe('unavailable');
    expect(usedBytes(budget)).toBe(60);
    closeShare(first);
    new Meter(second).reserve(100);
    expect(usedBytes(budget)).toBe(100);
  });

  test('holds what is scanned from the start, and counts it once', () => {
    const budget = queryBudget(100);
    const meter = new Meter(openShare(budget));
    meter.reserveAhead(80);
    expect(kindOf(() => new Meter(openShare(budget)).reserveAhead(80))).toBe('unavailable');
    meter.reserve(50);
    expect(meter.during(40, () => usedBytes(budget))).toBe(90);
    meter.reserve(30);
    expect(usedBytes(budget)).toBe(80);
  });

  test('once closed, counts nothing more from a job that still runs', () => {
    const budget = queryBudget(100);
    const share = openShare(budget);
    const meter = new Meter(share);
    meter.reserve(30);
    closeShare(share);
    meter.release(30);
    expect(kindOf(() => meter.reserve(10))).toBe('unavailable');
    expect(usedBytes(budget)).toBe(0);
  });
});

describe.each([undefined, { count: 3, by: 'rows' }, { count: 3, by: 'keys' }])('split as %j', (forced) => {
  test.each(Object.entries(GREEDY))('%s counts, and is given back', async (_, query) => {
    const [small, large] = [queryBudget(3 * MB), queryBudget(128 * MB)];
    await expect(new LocalEngine(pool, small, forced).run(query, tables)).rejects.toMatchObject({
      kind: 'limit',
      message: expect.stringContaining('more than 3 MB'),
    });
    expect((await new LocalEngine(pool, large, forced).run(query, tables)).rows).not.toHaveLength(0);
    expect([usedBytes(small), usedBytes(large)]).toEqual([0, 0]);
  });
});

test('a filter or missing values leave a median little to keep', async () => {
  const sparse = { rowCount: ROWS, columns: [column('x', ROWS, (row) => (row < 5 ? row : Number.NaN))] };
  const engine = new LocalEngine(pool, queryBudget(MB));
  const medians = aggregates(2, 'median');
  const where = [{ column: 'id', op: '<', value: 5 }];
  expect((await engine.run({ from: 'sparse', aggregates: medians }, { sparse })).rows).toEqual([[2, 2]]);
  expect((await engine.run({ from: 'long', where, aggregates: medians }, tables)).rows).toEqual([[2.5, 2.5]]);
});

test('while others hold the budget, only a query that could fit is asked to wait, and pages go on', async () => {
  const budget = queryBudget(32 * MB);
  const explore = new LocalEngine(pool, leavingRoomForPages(budget));
  const others = openShare(leavingRoomForPages(budget));
  new Meter(others).reserve(27 * MB);
  await expect(explore.run(GREEDY.medians, tables)).rejects.toMatchObject({ kind: 'unavailable' });
  for (const hopeless of [
    { from: 'long', aggregates: aggregates(20, 'median') },
    { ...GREEDY['a join'], aggregates: aggregates(3, 'median') },
    { from: 'long', groupBy: ['id'], aggregates: aggregates(10, 'mean') },
  ])
    await expect(explore.run(hopeless, tables)).rejects.toMatchObject({ kind: 'limit' });

  new Meter(others).reserve(MB);
  expect((await new LocalEngine(pool, budget).run({ from: 'long', limit: 1 }, tables)).rows).toEqual([
    [0, 0.5],
  ]);
  closeShare(others);
  expect((await explore.run(GREEDY.medians, tables)).rows).toEqual([[100_000, 100_000, 100_000]]);
});

test.each(['cancelled', 'killed'])('a query that is %s while it holds memory gives it back', async (end) => {
  const [budget, control] = [queryBudget(128 * MB), new AbortController()];
  const own = new Pool(1);
  let held = 0;
  // The parts are held between the scans and the merge, so the moment does not depend on timing.
  const workers = {
    size: 1,
    run(module, name, input, options) {
      if (name !== 'mergeParts') return own.run(module, name, input, options);
      held = usedBytes(budget);
      if (end === 'cancelled') control.abort();
      const job = own.run(module, name, input, options);
      if (end === 'killed') own.close();
      return job;
    },
  };
  const engine = new LocalEngine(workers, budget, { count: 2, by: 'rows' });
  await expect(engine.run(GREEDY.medians, tables, { signal: control.signal })).rejects.toThrow();
  await own.close();
  expect(held).toBeGreaterThanOrEqual(3 * 12 * ROWS);
  expect(usedBytes(budget)).toBe(0);
});

test('a join sends only the columns that it reads', () => {
  const query = { from: 'wide', join: [{ table: 'wide', on: [['c1', 'c2']] }], select: ['c3', 'c4_2'] };
  const sent = tablesRead(planQuery(query, tables), tables);
  expect(Object.keys(sent)).toEqual(['wide']);
  expect(sent.wide.columns.map(({ name }) => name)).toEqual(['c1', 'c2', 'c3', 'c4']);
});

test('many short columns are kept in a few buffers, with their values', async () => {
  const textsAt = (index) => [`a${index}`, null, `é${index}`];
  const columns = times(600, (index) =>
    index % 2
      ? textColumn(`c${index}`, textsAt(index), 'shared')
      : column(`c${index}`, 3, (row) => index + row / 2),
  );
  const many = { many: await withFewBuffers({ rowCount: 3, columns }) };
  expect(new Set(many.many.columns.flatMap(({ data, zones }) => [data.buffer, zones.buffer])).size).toBe(
    Math.ceil(600 / 128),
  );
  const { rows } = await new LocalEngine(pool).run(
    { from: 'many', where: [{ column: 'c599', op: 'is not missing' }] },
    many,
  );
  expect(rows).toEqual(
    [0, 2].map((row) => times(600, (index) => (index % 2 ? textsAt(index)[row] : index + row / 2))),
  );
});
