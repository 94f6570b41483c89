import { openAsBlob } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { residentMb } from './figures.ts';
import { shuffledFile } from './inputs.ts';
import { recordTable, verdict } from './results.ts';
import { ADMIN_TOKEN, startGraunt, using } from './servers.ts';
import type { Suite } from './suites.ts';

const ROUNDS = 4;
const SETTLE_MS = 6000;

/** Without a forced collection, each round adds its table. */
async function measure(): Promise<void> {
  const file = await openAsBlob(await shuffledFile(3_000_000));
  await using(startGraunt({ workers: 2 }), async ({ url, pid }) => {
    const change = async (path: string, body?: FormData): Promise<void> => {
      const headers = { Authorization: `Bearer ${ADMIN_TOKEN}`, Accept: 'application/json' };
      const response = await fetch(url + path, { method: 'POST', body, headers });
      if (!response.ok) throw new Error(await response.text());
    };
    const rounds: [loaded: number, deleted: number][] = [];
    for (let round = 0; round < ROUNDS; round++) {
      const form = new FormData();
      form.append('file', file, 'large.csv');
      await change('/datasets', form);
      await (await fetch(`${url}/explore.json?dataset=large&agg1=sum&agg1_column=rate`)).text();
      await sleep(SETTLE_MS);
      const loaded = residentMb(pid).now;
      await change('/datasets/large/delete');
      await sleep(SETTLE_MS);
      rounds.push([loaded, residentMb(pid).now]);
    }
    const fell = rounds.every(([loaded, deleted]) => loaded - deleted > 40);
    recordTable([
      ['Resident MB', ...rounds.map((_, round) => `Round ${round + 1}`), 'Target'],
      ['With a table of 65 MB', ...rounds.map(([loaded]) => loaded.toFixed(0)), ''],
      ['Once it is deleted', ...rounds.map(([, deleted]) => deleted.toFixed(0)), verdict('40 MB less', fell)],
    ]);
  });
}

export const release: Suite = {
  about:
    "Whether the server gives back the memory of a table that is uploaded and deleted, in every round. That takes a forced collection, since shared memory puts no pressure on V8's collector.",
  measure,
};
