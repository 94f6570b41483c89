import { execFile } from 'node:child_process';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import { OFFERED_SOURCE, sizeOf } from '../sources/downloads/index.ts';
import type { Source } from '../sources/downloads/source.ts';
import type { Site } from '../web/site.ts';
import { lacksRealData } from '../web/synthetic.ts';
import { say } from './say.ts';

/** A job in the background is suspended if it reads the terminal. Windows has neither such jobs nor `ps`. */
function isInForeground(): Promise<boolean> {
  return promisify(execFile)('ps', ['-o', 'stat=', '-p', String(process.pid)]).then(
    ({ stdout }) => stdout.includes('+'),
    () => true,
  );
}

/** Gives an empty answer if the input ends or the question is withdrawn. */
function ask(question: string, signal: AbortSignal): Promise<string> {
  // The terminal keeps its own line editing, so Ctrl-C still stops the server.
  const lines = createInterface({ input: process.stdin, terminal: false, signal });
  // After Ctrl-Z, the job may go on in the background.
  process.once('SIGCONT', () => lines.close());
  process.stderr.write(question);
  return new Promise<string>((resolve) => {
    lines.once('line', resolve).once('close', () => resolve(''));
    lines.once('error', () => resolve(''));
  }).finally(() => lines.close());
}

/** Starts the downloads that were asked for. If there are none and no real data is loaded, it offers the UN's data. */
export async function getFirstData(site: Site, wanted: Source[], stopping: AbortSignal): Promise<void> {
  for (const source of wanted) site.fetcher!.start(source);
  if (wanted.length > 0 || !lacksRealData(site)) return;
  const { id, name, shortName, covers, licence } = OFFERED_SOURCE;
  const later = `The Data page and "graunt fetch-data ${id}" (npm run data ${id}) get ${shortName}.`;
  const synthetic = 'No data file was found, so the figures are synthetic.';
  if (!process.stdin.isTTY || !process.stderr.isTTY || !(await isInForeground()))
    return say(`${synthetic} ${later}`);

  // The log is flushed first, or its first line would follow the question.
  await new Promise((resolve) => site.log.flush(resolve));
  say(`\n${synthetic} Real ones are in ${name}:\n${covers}.`);
  const answer = await ask(
    `Download ${shortName} now (${sizeOf(OFFERED_SOURCE)}, licence ${licence})? [y/N] `,
    stopping,
  );
  if (/^y(es)?$/i.test(answer.trim())) site.fetcher!.start(OFFERED_SOURCE);
  else if (!stopping.aborted) say(`Nothing is downloaded. ${later}`);
}
