import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Fault } from '../../src/errors.ts';
import { testPool } from '../support/pool.ts';
import { readContent } from '../support/read.ts';

const pool = testPool();

const LOCALES = ['en-US', 'de-DE', 'fr-FR', 'de-CH', 'en-IN'];
const pad = (number) => String(number).padStart(2, '0');
const DATE_STYLES = {
  iso: ([year, month, day]) => `${year}-${pad(month)}-${pad(day)}`,
  dmy: ([year, month, day]) => `${pad(day)}/${pad(month)}/${year}`,
  mdy: ([year, month, day]) => `${month}/${day}/${year}`,
};

const maybe = (arbitrary) => fc.option(arbitrary, { freq: 8 });
const text = fc
  .array(fc.constantFrom('NA', 'é', '"', ',', ';', '\t', '|', ' ', '\n', '007', '=1', "'", '€'), {
    maxLength: 4,
  })
  .map((parts) => `a${parts.join('')}z`);
const row = fc.tuple(
  fc.integer({ min: 0, max: 9e6 }),
  maybe(text),
  maybe(fc.integer({ min: -1e9, max: 1e9 }).map((thousandths) => thousandths / 1000)),
  maybe(
    fc.tuple(
      fc.integer({ min: 1900, max: 2100 }),
      fc.integer({ min: 1, max: 12 }),
      fc.integer({ min: 1, max: 28 }),
    ),
  ),
);
// The last row leaves no doubt about the decimal mark or the order of a date.
const rows = fc
  .array(row, { maxLength: 30, size: 'max' })
  .map((drawn) => [...drawn, [1, 'end', 0.5, [2024, 1, 31]]]);

const dialect = fc.record({
  separator: fc.constantFrom(',', ';', '\t', '|'),
  lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
  locale: fc.constantFrom(...LOCALES),
  useGrouping: fc.boolean(),
  dates: fc.constantFrom(...Object.keys(DATE_STYLES)),
  marker: fc.constantFrom('', '.', ':', 'NA', 'Suppressed'),
  quoteAll: fc.boolean(),
  trailing: fc.boolean(),
  title: fc.constantFrom([], ['Deaths by place', ''], ['Export date: 1/2/2020, 8:00']),
  notes: fc.constantFrom([], [''], ['', 'Source: a registry; revised, 2020']),
  encoding: fc.constantFrom('utf8', 'bom', 'utf16le', 'gzip'),
});

function written(table, style) {
  const { format } = new Intl.NumberFormat(style.locale, { useGrouping: style.useGrouping });
  const field = (cell) =>
    style.quoteAll || /["\n]/.test(cell) || cell.includes(style.separator)
      ? `"${cell.replaceAll('"', '""')}"`
      : cell;
  const line = (cells) => cells.map(field).join(style.separator) + (style.trailing ? style.separator : '');
  const body = table.map(([id, label, amount, day]) =>
    line([
      format(id),
      label ?? '',
      amount === null ? style.marker : format(amount),
      day ? DATE_STYLES[style.dates](day) : '',
    ]),
  );
  const content = [...style.title, line(['id', 'label', 'amount', 'day']), ...body, ...style.notes].join(
    style.lineEnd,
  );
  if (style.encoding === 'gzip') return gzipSync(content);
  return style.encoding === 'utf8'
    ? Buffer.from(content)
    : Buffer.from(`\ufeff${content}`, style.encoding === 'bom' ? 'utf8' : 'utf16le');
}

test(
  'a random table in a random dialect reads back, and the same in chunks of any size',
  { tags: 'long' },
  () =>
    fc.assert(
      fc.asyncProperty(rows, dialect, fc.integer({ min: 1, max: 200 }), async (table, style, chunkBytes) => {
        const whole = await readContent(pool, written(table, style));
        expect(whole.names).toEqual(['id', 'label', 'amount', 'day']);
        expect(whole.rows).toEqual(
          table.map(([id, label, amount, day]) => [id, label, amount, day && DATE_STYLES.iso(day)]),
        );
        const cut = await readContent(pool, written(table, style), {}, { chunkBytes });
        expect(cut.table).toEqual(whole.table);
        expect(cut.report).toEqual(whole.report);
      }),
      { seed: 1662, numRuns: 300 },
    ),
);

const mutation = fc.tuple(
  fc.nat(),
  fc.nat(12),
  fc.oneof(
    fc.uint8Array({ maxLength: 4 }),
    fc.constantFrom('"', '\n', '\0', ',,', '\r', 'PK\x03\x04').map(Buffer.from),
  ),
);

test('a mutated file gives a table or a clear error', { tags: 'long' }, () =>
  fc.assert(
    fc.asyncProperty(
      rows,
      dialect,
      fc.array(mutation, { minLength: 1, maxLength: 6 }),
      fc.integer({ min: 20, max: 2000 }),
      async (table, style, mutations, chunkBytes) => {
        let bytes = written(table, style);
        for (const [place, cut, added] of mutations) {
          const at = place % (bytes.length + 1);
          bytes = Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + cut)]);
        }
        const outcome = await readContent(pool, bytes, {}, { chunkBytes }).catch((error) => error);
        if (outcome instanceof Fault) expect(outcome.message).toMatch(/^t\.csv[:,] .{10}/);
        else if (outcome instanceof Error) throw outcome;
        else
          expect(outcome.table.columns.map(({ data }) => data.length)).toEqual(
            outcome.names.map(() => outcome.report.rowCount),
          );
      },
    ),
    { seed: 1620, numRuns: 600 },
  ),
);

test('a column of many texts is the same from one worker as from two', async () => {
  const content = `key,n\n${Array.from({ length: 300_000 }, (_, row) => `k${(row * 7919) % 250_000},${row}`).join('\n')}`;
  const [one, two] = [await readContent(pool.background, content), await readContent(pool, content)];
  expect([two.rows[299_999], two.table.columns[0].maxCode]).toEqual([
    [`k${(299_999 * 7919) % 250_000}`, 299_999],
    250_000,
  ]);
  expect(JSON.stringify(one.rows) === JSON.stringify(two.rows)).toBe(true);
});
