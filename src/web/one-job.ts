import { DASHBOARD_PAGES } from '../dashboard/index.ts';
import { ROUTES } from '../dashboard/routes.ts';
import type { Dataset } from '../datasets/dataset.ts';
import type { DatasetSnapshot } from '../datasets/snapshot.ts';
import { LocalEngine } from '../engine/local/local-engine.ts';
import { mayBeShared } from '../engine/local/split.ts';
import type { Fault } from '../errors.ts';
import { explore } from '../explore/page.ts';
import type { MortalityData } from '../mortality/data.ts';
import type { Page } from '../page/page.ts';
import type { Pool } from '../pool/pool.ts';
import { shareValue } from '../pool/shared-value.ts';
import type { Asked } from './answer.ts';
import type { PageJob, PlainDataset, SentContents } from './page-job.ts';
import { chooseMortality, chooseTable } from './pages.ts';
import type { Encoding, Packed } from './reply.ts';

const MAX_PLACES_ON_REQUEST_THREAD = 400;

type Request = Omit<PageJob, 'share'>;

async function dashboardJob(
  pool: Pool,
  snapshot: DatasetSnapshot,
  page: Page<MortalityData>,
  request: Request,
  signal: AbortSignal,
): Promise<Packed | undefined> {
  const params = new URLSearchParams(request.params);
  const [choice, mortality, lenders] = await chooseMortality(snapshot, page, params);
  if (!(mortality?.runners.engine instanceof LocalEngine)) return undefined;
  if (![...lenders.values()].every(({ runners }) => runners.engine instanceof LocalEngine)) return undefined;
  const { catalog } = mortality;
  // Its two charts are nearly all of this page's time, and are drawn side by side where two workers are free.
  const isShort = request.format === 'html' && catalog.places.length <= MAX_PLACES_ON_REQUEST_THREAD;
  if (request.route === ROUTES.allCountries.route && isShort && pool.size - pool.load.running > 1)
    return undefined;
  const sent = ({ contents }: MortalityData): SentContents => ({
    ...contents,
    catalog: shareValue(contents.catalog),
  });
  const lent = [...lenders].map(([id, data]) => ({ id, contents: sent(data) }));
  const job = { ...request, choice, contents: sent(mortality), lenders: lent };
  return mortality.runners.engine.withShare((share) =>
    pool.run('pages', 'dashboardPage', { ...job, share }, { signal }),
  );
}

/** Only the data sets that the query reads take their columns and reports along. */
function plain(
  { engine, mortality, canonical, summedCells, periodCells, summaries, described, ...dataset }: Dataset,
  isRead: boolean,
): PlainDataset {
  const columns = isRead ? dataset.table.columns : [];
  return { ...dataset, table: { ...dataset.table, columns }, reports: isRead ? dataset.reports : [] };
}

async function exploreJob(
  { background }: Pool,
  snapshot: DatasetSnapshot,
  request: Request,
  signal: AbortSignal,
): Promise<Packed | undefined> {
  const params = new URLSearchParams(request.params);
  const dataset = chooseTable(snapshot, params);
  const { engine, table } = dataset;
  if (!snapshot.datasets.every((other) => other.engine === engine) || !(engine instanceof LocalEngine))
    return undefined;
  // A long table is scanned sooner by several workers, which only this thread can set to work.
  const isDownload = request.format === 'csv' || request.format === 'json';
  if (!isDownload && mayBeShared(table.rowCount, background.size)) return undefined;
  const read = [dataset.id, params.get('join')?.trim().toLowerCase()];
  const datasets = snapshot.datasets.map((other) => plain(other, read.includes(other.id)));
  return engine.withShare((share) =>
    background.run('pages', 'explorePage', { ...request, datasets, share }, { signal }),
  );
}

/** Where its data is in memory, a page is one job, and the request thread only sends its bytes. Otherwise this gives nothing. */
export async function asOneJob(
  pool: Pool,
  snapshot: DatasetSnapshot,
  { page, params, ...rest }: Asked,
  encoding: Encoding,
  signal: AbortSignal,
): Promise<Packed | undefined> {
  const request = { ...rest, route: page.route, params: String(params), encoding };
  // A query that ran out of time is answered by the request thread, with its form.
  const unlessOverdue = (error: Fault): undefined => {
    if (error !== signal.reason || error.kind !== 'limit') throw error;
  };
  if (page === explore) return exploreJob(pool, snapshot, request, signal).catch(unlessOverdue);
  const dashboardPage = DASHBOARD_PAGES.find((other) => other === page);
  return dashboardPage && dashboardJob(pool, snapshot, dashboardPage, request, signal);
}
