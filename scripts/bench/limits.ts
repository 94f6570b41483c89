import { range } from 'd3-array';
import { scratchFolder } from './inputs.ts';
import { CASES, type Case, wideCsv, writeTables } from './limits-cases.ts';
import { probing } from './probe.ts';
import { recordTable, verdict } from './results.ts';
import { ADMIN_TOKEN, type Server, startGraunt, using } from './servers.ts';
import type { Suite } from './suites.ts';

const MAX_WAIT_MS = 100;
const CROWD = 4;
const MAX_UPLOADED_FILES = 50;

async function expectStatus(asked: Promise<Response>, ...expected: number[]): Promise<void> {
  const response = await asked;
  if (!expected.includes(response.status))
    throw new Error(`${response.url} answered ${response.status}: ${(await response.text()).slice(0, 2000)}`);
  await response.body!.pipeTo(new WritableStream());
}

/** Each visitor's address and form differ, by a name for stacked values, or they would share one answer. */
function visit({ url }: Server, { path, fields, status = 200 }: Case, visitor: number): Promise<void> {
  const body = fields && new URLSearchParams({ ...fields, unpivot_values: `stacked${visitor}` });
  const headers = { Authorization: `Bearer ${ADMIN_TOKEN}` };
  return expectStatus(
    fetch(`${url}${path}?visitor=${visitor}`, { method: body ? 'POST' : 'GET', body, headers }),
    status,
  );
}

function upload({ url }: Server, files: string[], ...expected: number[]): Promise<void> {
  const body = new FormData();
  for (const [index, text] of files.entries()) body.append('file', new Blob([text]), `upload-${index}.csv`);
  const headers = { Authorization: `Bearer ${ADMIN_TOKEN}`, Accept: 'application/json' };
  return expectStatus(fetch(`${url}/datasets`, { method: 'POST', body, headers }), ...expected);
}

async function measure(): Promise<void> {
  const data = scratchFolder();
  writeTables(data);
  // There is room for every visitor, so that none is turned away.
  const room = { queue: 8 * CROWD, timeout: 300, 'query-memory-mb': 4096 };
  await using(startGraunt({ data, ...room }), (server) =>
    probing(server, async (longestWait) => {
      const rows = [['Work', 'Visitors', 'Longest wait for `/healthz`, ms', 'Thread busy, ms', 'Target']];
      const measure = async (
        name: string,
        work: (visitor: number) => Promise<void>,
        crowd = CROWD,
      ): Promise<void> => {
        const { longest, busy } = await longestWait(() => Promise.all(range(crowd).map(work)));
        const figures = [crowd, longest, busy].map((figure) => figure.toFixed(0));
        rows.push([name, ...figures, verdict(`at most ${MAX_WAIT_MS} ms`, longest <= MAX_WAIT_MS)]);
      };
      try {
        for (const one of CASES) await measure(one.name, (visitor) => visit(server, one, visitor), one.crowd);
        const [wide, small] = [[wideCsv()], range(MAX_UPLOADED_FILES).map((index) => `a,b\n${index},2\n`)];
        await measure('An upload of 4,096 columns', () => upload(server, wide, 200, 201), 1);
        await measure('An upload of 50 files', () => upload(server, small, 200, 201), 1);
      } finally {
        recordTable(rows);
      }
    }),
  );
}

export const limits: Suite = {
  about:
    'The longest wait for `/healthz` while the server works at its stated limits, such as 4,096 columns, a million cells and fields of 1 MB. For the part of a wait in which the request thread is not busy, it is waiting for a core.',
  measure,
};
