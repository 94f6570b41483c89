import { extname } from 'node:path';
import { pictureOf } from '../charts/figure.ts';
import { givenFiles } from '../datasets/inputs.ts';
import { Fault } from '../errors.ts';
import { quoted } from '../format.ts';
import type { ReadOptions } from '../ingest/options.ts';
import type { Panel } from '../page/page.ts';
import { withPool } from '../pool/pool.ts';
import type { Mapping } from '../sources/recipe/mapping.ts';
import { didYouMean } from '../suggest.ts';
import { answer } from '../web/answer.ts';
import { Gate, type Lane } from '../web/gate.ts';
import { routeOf } from '../web/page-routes.ts';
import { PAGES, type PageEntry } from '../web/pages.ts';
import type { Site } from '../web/site.ts';
import { interruptible } from './interruption.ts';
import { dataPaths, type LibrarySettings, openLibrary } from './open-library.ts';
import { isSameFile, writeOutput } from './output.ts';
import { say } from './say.ts';
import type { Settings } from './settings.ts';

const FORMATS = ['png', 'svg', 'csv', 'json'] as const;

interface Download {
  lane: Lane;
  make(
    data: Pick<Site, 'library' | 'lanes'>,
    signal?: AbortSignal,
  ): Promise<{ body: string | Uint8Array; figure: Panel }>;
}

/** Takes what a browser's address bar holds, or its end. The host is never asked, and a route's ending is passed over. */
function readAddress(address: string): { entry: PageEntry; query: string } {
  const local = address.trim().replace(/^(https?:\/\/[^/?#]*|[^/?#]+:\d+)/i, '');
  // An address ends at a `#`, so a filter with one in its value would silently lose the rest.
  if (/=#|#.*[&=]/.test(local)) throw new Fault('usage', 'A "#" in a value must be written as %23.');
  const [, path = '', query = ''] = /^\/?([^?#]*)(\?[^#]*)?/.exec(local)!;
  const route = routeOf(`/${path}`);
  if (route) return { entry: route.entry, query };
  const routes = PAGES.map(({ page }) => page.route);
  const hint = didYouMean(`/${path}`, routes) || ` Choose from ${routes.join(', ')}.`;
  throw new Fault('usage', `There is no page with figures at ${quoted(`/${path}`)}.${hint}`);
}

/** A bad address is refused at once, before any data is loaded. */
export function downloadOf(address: string, format: (typeof FORMATS)[number]): Download {
  const { entry, query } = readAddress(address);
  return {
    lane: entry.lane,
    async make({ library, lanes }, signal) {
      const { workers, budget } = lanes[entry.lane];
      const snapshot = await library.snapshot();
      const chosen = await entry.choose(snapshot, new URLSearchParams(query));
      const { generation } = snapshot;
      const job = { route: entry.page.route, format, query, chosen, generation, budget, origin: '' };
      const { body, figure } = await answer(job, { workers, signal });
      return { body, figure: figure! };
    },
  };
}

export async function exportFigure(
  address: string,
  out: string,
  settings: LibrarySettings & Settings<'workers'>,
  options: ReadOptions,
  mapping: Mapping,
): Promise<void> {
  const format = FORMATS.find((ending) => extname(out).toLowerCase() === `.${ending}`);
  if (!format) throw new Fault('usage', '--out must end in .png, .svg, .csv or .json.');
  const { lane, make } = downloadOf(address, format);
  const { recipe = [] } = settings;
  const { files, recipes } = givenFiles(dataPaths(settings), recipe, options, mapping);
  const read = [...files, ...recipes.flatMap((one) => one.files)].map(({ path }) => path);
  if ([...read, ...recipe].some((path) => isSameFile(path, out)))
    throw new Fault('usage', `--out would replace ${out}, which is read as data. Choose another file.`);

  await withPool(settings.workers, async (pool) => {
    const data = await openLibrary(settings, options, mapping, pool);
    try {
      // All data sets must be loaded first, since they decide which one a page opens on and which others it reads.
      await data.uploads?.loaded();
      await interruptible('export', async (interrupted) => {
        const gate = new Gate(1, settings.timeout);
        const { body, figure } = await gate.admit(lane, (signal) => make(data, signal), interrupted);
        const lacking = format === 'png' ? await pool.run('charts', 'glyphNotes', pictureOf(figure)!) : [];
        await writeOutput(out, body);
        say(`Wrote ${out}: ${figure.title}`);
        for (const note of [...figure.notes, ...lacking]) say(`Note: ${note}`);
        if (figure.warning) say(`Warning: ${figure.warning}. "graunt fetch-data wpp" gets real ones.`);
      });
    } finally {
      await data.library.close();
    }
  });
}
