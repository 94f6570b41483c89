import { beforeAll, describe, expect, test } from 'vitest';
import { mapFew } from '../../scripts/compare/answers.ts';
import { readRecording, uploadRecorded } from '../../scripts/compare/recording.ts';
import { changes, summarize, summarizeRows } from '../../scripts/compare/summary.ts';
import { scratchFolder } from '../support/scratch.ts';
import { suiteServer } from '../support/server.ts';

describe('the recorded answers', () => {
  const token = 'for-the-recording';
  const server = suiteServer(['--workers', '1'], { env: { GRAUNT_ADMIN_TOKEN: token } });
  beforeAll(() => uploadRecorded(server.url, token, scratchFolder()));

  test.each(readRecording())('of %s are still given', async (_, answers) => {
    const found = await mapFew(answers, async (was) => changes(was, await summarize(server.url, was.path)));
    expect(found.flat().join('\n'), 'If these are corrections, run `npm run record`').toBe('');
  });
});

describe('a comparison with the recording', () => {
  const answer = (columns) => {
    const names = Object.keys(columns);
    const rows = columns[names[0]].map((_, at) =>
      Object.fromEntries(names.map((name) => [name, columns[name][at]])),
    );
    return { path: '/map.json', status: 200, ...summarizeRows(names, rows) };
  };
  const place = ['Peru', 'Japan', 'Kenya'];
  const rate = [0.1, 2_000_000, 0.3];
  const was = answer({ place, rate });

  test('allows the last bits of a number to differ, and a new column at the end', () => {
    const near = rate.map((value) => value * (1 + 1e-14));
    expect(changes(was, answer({ place, rate: near, flags: ['', '', 'few'] }))).toEqual([]);
  });

  test.each([
    [{ rate, place }, 'the order of columns was "place,rate", and is "rate,place"'],
    [{ place: ['Peru'], rate }, 'the number of rows was 3, and is 1'],
    [{ place, rate: [0.2, 2_000_000, 0.3] }, 'rate in the first row was 0.1, and is 0.2'],
    [{ place, rate: [0.1, 2_000_001, 0.3] }, 'rate differs after the first row'],
    [{ place, rate: [0.1, 2_000_000, 0.300001] }, 'rate differs after the first row'],
    [{ place, rate: [0.1, 2_000_000, null] }, 'rate differs after the first row'],
    [{ place: ['Peru', 'Kenya', 'Japan'], rate }, 'place differs after the first row'],
  ])('names the address and what differs in %j', (columns, message) => {
    expect(changes(was, answer(columns))).toEqual([`/map.json: ${message}`]);
  });
});
