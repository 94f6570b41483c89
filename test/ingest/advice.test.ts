import { expect, test } from 'vitest';
import { mentionsIn } from '../../src/advice.ts';
import { testPool } from '../support/pool.ts';
import { readContent } from '../support/read.ts';

const pool = testPool();
const reportOn = async (content, options = undefined) => (await readContent(pool, content, options)).report;

test.each([
  ['a,n\n01/02/2024,5\n', {}, [{ flag: 'date-order' }]],
  ['a;n\nx;1,077\n', {}, [{ flag: 'decimal' }]],
  ['a,n\nx,5\n', { headerLine: 9 }, [{ flag: 'header-line' }]],
  ['a,n\nx,5\n', { encoding: 'morse' }, [{ flag: 'encoding' }]],
  ['a,n\nx,5\n', { types: [{ column: 'a', type: 'number' }] }, [{ flag: 'type' }, { flag: 'missing' }]],
])('the fault in %j with %j names its settings as data', async (content, options, mentions) => {
  const fault = await reportOn(content, options).catch((error) => error);
  expect(fault.message).toMatch(/^t\.csv[,:] /);
  expect(mentionsIn(fault.wording)).toEqual(mentions);
});

test('a report has advice only where a remark names a setting, as its last key', async () => {
  expect(await reportOn('a;n\nx;5\n')).not.toHaveProperty('advice');
  const report = await reportOn('a,n\nx,"1,077"\n');
  expect(report.remarks).toEqual([
    'In "n", 1,077 is read as 1077, with a point as the decimal mark. --decimal comma reads it the other way.',
  ]);
  expect(Object.keys(report).at(-1)).toBe('advice');
  expect(report.advice.map(mentionsIn)).toEqual([[{ flag: 'decimal', value: 'comma' }]]);
});

test('columns whose decimal point is assumed share one remark', async () => {
  expect((await reportOn(`a,b,c,d,e,f,g\n${Array(7).fill('"1,077"')}\n`)).remarks).toEqual([
    'In "a", 1,077 is read as 1077, with a point as the decimal mark. --decimal comma reads it the other way. The same goes for "b", "c", "d" and 3 more.',
  ]);
});

test('the advice on a column of text is kept as text and as data', async () => {
  const [{ firstNonNumber }] = (await reportOn('month,n\n01,5\n02,6\n')).columns;
  expect(firstNonNumber.advice).toBe('--type "month=number" drops its leading zeros');
  expect(firstNonNumber.wording).toEqual([
    { flag: 'type', value: '"month=number"', field: 'type_number' },
    ' drops its leading zeros',
  ]);
});
