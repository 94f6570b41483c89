import type { RequestListener } from 'node:http';
import { Fault } from '../errors.ts';
import type { ReadOptions } from '../ingest/options.ts';
import { withPool } from '../pool/pool.ts';
import type { Mapping } from '../sources/recipe/mapping.ts';
import { warnOfShortToken } from '../web/access/short-token.ts';
import { WebServer } from '../web/server.ts';
import { STOP_SIGNALS } from './interruption.ts';
import type { Settings } from './settings.ts';

function checkReadToken(isPrivate: boolean): void {
  const { GRAUNT_READ_TOKEN: reader, GRAUNT_ADMIN_TOKEN: admin } = process.env;
  if (isPrivate && reader && reader === admin)
    throw new Fault(
      'usage',
      'GRAUNT_READ_TOKEN is the same as GRAUNT_ADMIN_TOKEN, so readers could change the data. Give them another.',
    );
  if (isPrivate && !reader)
    console.error('Only the admin can read this site. Set GRAUNT_READ_TOKEN for readers.');
  if (!isPrivate && reader)
    console.error('Warning: anyone can read this site. GRAUNT_READ_TOKEN does nothing without --private.');
}

export async function serve(settings: Settings, options: ReadOptions, mapping: Mapping): Promise<void> {
  if (settings.engine && settings.fetch.length > 0)
    throw new Fault('usage', '--fetch and --engine do not go together. Add files with "graunt import".');
  checkReadToken(settings.private);
  warnOfShortToken('GRAUNT_ADMIN_TOKEN');
  if (settings.private) warnOfShortToken('GRAUNT_READ_TOKEN');
  const wanted =
    settings.fetch.length > 0
      ? settings.fetch.map((await import('../sources/downloads/index.ts')).sourceNamed)
      : [];
  const stopping = new AbortController();
  let stop!: (cause: string) => void;
  const stopped = new Promise<string>((resolve) => {
    stop = resolve;
  });

  // The workers start first and read the data, while this thread loads the web libraries.
  return withPool(settings.workers, async (pool) => {
    for (let worker = 0; worker < pool.size; worker++)
      pool.run('pages', 'prepareForPages', undefined).catch(() => {});
    const { openLibrary } = await import('./open-library.ts');
    const ready = Promise.all([openLibrary(settings, options, mapping, pool), import('./site.ts')]).then(
      ([data, { createSite }]) =>
        createSite(settings, { ...data, pool, stop: () => stop('the Stop server button') }),
    );
    const server = new WebServer(
      ready.then(({ app }): RequestListener => app),
      settings.timeout,
    );
    try {
      const [url, { site }] = await Promise.all([server.listen(settings.host, settings.port), ready]);
      // The handlers stay attached: npm passes Ctrl-C on, so one key press can arrive twice.
      for (const signal of STOP_SIGNALS) process.on(signal, stop);
      site.log.info({ url, workers: pool.size }, 'ready');
      if (!process.env.GRAUNT_ADMIN_TOKEN)
        console.error(
          `To add data or stop the server, sign in with ${site.publicUrl ?? url}/signin?token=${site.admin.token}`,
        );
      const { getFirstData } = await import('./first-data.ts');
      console.error(`Graunt is ready at ${url}`);
      void getFirstData(site, wanted, stopping.signal);
      site.log.info({ cause: await stopped }, 'stopping');
      stopping.abort();
      await server.close();
      await Promise.all([site.fetcher?.close(), site.library.close()]);
    } catch (error) {
      await server.close();
      throw error;
    }
  });
}
