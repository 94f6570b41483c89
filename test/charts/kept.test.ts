import { randomLcg } from 'd3-random';
import { afterAll, expect, test } from 'vitest';
import { Pool } from '../../src/pool/pool.ts';

// Each worker must have a history of its own, so neither is shared.
const [one, other] = [new Pool(1), new Pool(1)];
afterAll(() => Promise.all([one.close(), other.close()]));

const KINDS = [
  { kind: 'bar' },
  { kind: 'bar', signed: true },
  { kind: 'bar', horizontal: true },
  { kind: 'line', xScale: 'number' },
  { kind: 'scatter', xScale: 'number' },
  { kind: 'pie' },
];

// Charts are kept between pictures, so one that remembered anything would show another's numbers.
test('a picture does not depend on what the worker drew before it', async () => {
  const random = randomLcg(11);
  const upTo = (count) => Math.floor(random() * count);
  const pictures = KINDS.flatMap((kind) =>
    Array.from({ length: 10 }, () => {
      const [names, bounded, top] = [['a', 'b'].slice(upTo(2)), random() < 0.4, 10 ** (1 + upTo(6))];
      const length = [1, 3, 3, 4, 12, 35][upTo(6)];
      const points = names.flatMap((series) =>
        Array.from({ length }, (_, x) => {
          const y = random() < 0.15 ? null : top * (random() - (kind.signed ? 0.5 : 0));
          return { x, y, series, ...(bounded && y !== null && { low: y - top / 20, high: y + top / 20 }) };
        }),
      );
      const chart = { ...kind, size: 'half', log: !kind.signed && random() < 0.3, points };
      return { title: 'A title', subtitle: 'A unit', source: 'A source', chart };
    }),
  );
  const drawn = async (pool, list) => {
    const pngs = [];
    for (const picture of list) pngs.push((await pool.run('charts', 'drawEmbedded', picture)).base64);
    return pngs;
  };
  const forwards = await drawn(one, pictures);
  const backwards = (await drawn(other, pictures.toReversed())).reverse();
  expect(pictures.filter((_, index) => forwards[index] !== backwards[index])).toEqual([]);
});
