import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { packagePath } from '../../src/paths.ts';
import { inTurns, middle, spread } from './figures.ts';
import { scratchFolder } from './inputs.ts';
import { recordTable, verdict } from './results.ts';
import { launch, type Server, startGraunt, using } from './servers.ts';
import type { Suite } from './suites.ts';
import { receive } from './visit.ts';

const PATH = '/oneAnalysis?country_code=AUS&age_group=35-39+years&gender=Male';

/** With wrk, since a client in Node would be the slower side. */
async function perSecond({ url }: Server): Promise<number> {
  const { stdout } = await promisify(execFile)('wrk', [
    '-t1',
    '-c16',
    '-d2s',
    '-H',
    'Accept-Encoding: gzip, deflate, br, zstd',
    url + PATH,
  ]);
  if (/Non-2xx|Socket errors/.test(stdout)) throw new Error(stdout);
  return Number(/Requests\/sec:\s+(\S+)/.exec(stdout)![1]);
}

function measure(): Promise<void> {
  return using(startGraunt({ 'cache-mb': 64 }), async (graunt) => {
    const file = join(scratchFolder(), 'page');
    writeFileSync(file, (await receive(graunt.url, { path: PATH })).wire);
    await using(
      launch({ command: [process.execPath, packagePath('scripts/bench/bare-express.mjs'), file] }),
      async (bare) => {
        const [ours, theirs] = (
          await inTurns(
            8,
            [graunt, bare].map((server) => () => perSecond(server)),
          )
        ).map((rates) => rates.slice(1));
        const ratios = ours!.map((rate, round) => rate / theirs![round]!);
        recordTable([
          ['Cached', 'Graunt pages/s', 'Bare Express pages/s', 'Ratio', 'Target'],
          [
            'One Country',
            spread(ours!, 0),
            spread(theirs!, 0),
            spread(ratios, 2),
            verdict('0.7×', middle(ratios) >= 0.7),
          ],
        ]);
      },
    );
  });
}

export const cached: Suite = {
  about:
    'A cached page under wrk with 16 connections, beside bare Express sending the same bytes. Graunt also logs each request, sets its security headers and keeps its metrics.',
  measure,
};
