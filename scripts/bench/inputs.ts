import { createWriteStream, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { range } from 'd3-array';
import { randomLcg } from 'd3-random';
import { packagePath } from '../../src/paths.ts';
import { demoCsv } from '../../src/sources/demo/csv.ts';
import { DAY_MS } from '../../src/table/dates.ts';
import { standInCsv } from '../stand-in.ts';
import { writeWppStandIn } from '../stand-in-wpp.ts';
import { cachedInputs } from './input-cache.ts';

const root = mkdtempSync(join(tmpdir(), 'graunt-bench-'));
process.once('exit', () => rmSync(root, { recursive: true, force: true }));

export const scratchFolder = (): string => mkdtempSync(join(root, 'part-'));

async function written(
  name: string,
  content: () => Iterable<string | Buffer>,
  otherSourceFiles: string[] = [],
): Promise<string> {
  const [path] = await cachedInputs(name, ['scripts/bench/inputs.ts', ...otherSourceFiles], (folder) =>
    pipeline(content(), createWriteStream(join(folder, name), { flush: true })),
  );
  return path!;
}

/** About 100 MB of the demonstration set, so many times under one header. Repeating is far quicker than drawing more. */
export function mainFormatFile(times: number): Promise<string> {
  const content = (): Buffer[] => {
    const whole = Buffer.from([...demoCsv({ size: 28 })].join(''));
    return [whole, ...Array(times - 1).fill(whole.subarray(whole.indexOf('\n') + 1))];
  };
  const demo = readdirSync(packagePath('src/sources/demo')).map((file) => `src/sources/demo/${file}`);
  return written(`main-format-${times}.csv`, content, demo);
}

/** Every value is drawn on its own, so no order helps a scan. Ten million rows are 350 MB. */
export function shuffledFile(rowCount: number): Promise<string> {
  return written(`shuffled-${rowCount}.csv`, function* () {
    const random = randomLcg(7);
    const below = (count: number): number => Math.floor(random() * count);
    yield 'person,place,cause,year,deaths,rate\n';
    for (let row = 0; row < rowCount; row += 10_000) {
      const line = (): string =>
        `p${below(1e6)},c${below(200)},k${below(20)},${1970 + below(50)},${below(1e5)},${below(1e8) / 1e4}\n`;
      yield Array.from({ length: 10_000 }, line).join('');
    }
  });
}

export const largeFile = (): Promise<string> => written('stand-in.csv', standInCsv, ['scripts/stand-in.ts']);

/** The deaths and the population, in one folder under the UN's names. */
export const wppFiles = (): Promise<string[]> =>
  cachedInputs('wpp', ['scripts/stand-in.ts', 'scripts/stand-in-wpp.ts'], writeWppStandIn);

/** Ten years of deaths in 3,000 places and two groups, in no order. Nearly each has a cell of its own, which is the hardest case. */
export function recordsFile(count: number): Promise<string> {
  return written(`records-${count}.csv`, function* () {
    const random = randomLcg(22);
    const below = (limit: number): number => Math.floor(random() * limit);
    const first = Date.UTC(1900, 0);
    const dates = range(first, Date.UTC(2025, 0), DAY_MS).map((day) =>
      new Date(day).toISOString().slice(0, 10),
    );
    const start = (Date.UTC(2015, 0) - first) / DAY_MS;
    const line = (id: number): string => {
      const died = start + below(dates.length - start);
      const born = died - Math.floor(36_500 * random() ** 0.3);
      const code = `${'ACCEFGIIIJKNRX'[below(14)]}${below(9)}${below(10)}.${below(3)}`;
      return `${id},${dates[died]},${dates[born]},${'FM'[below(2)]},District ${below(3000)},${1 + below(5)},${'ABCD'[below(4)]},${code}\n`;
    };
    yield 'id,date_of_death,date_of_birth,sex,district,deprivation,ethnicity,icd10\n';
    for (let row = 0; row < count; row += 10_000)
      yield range(row, row + 10_000)
        .map(line)
        .join('');
  });
}
