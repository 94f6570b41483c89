import { DASHBOARD_PAGES } from '../dashboard/index.ts';
import type { Dataset } from '../datasets/dataset.ts';
import { DatasetSnapshot } from '../datasets/snapshot.ts';
import type { Share } from '../engine/local/budget.ts';
import { LocalEngine } from '../engine/local/local-engine.ts';
import { explore } from '../explore/page.ts';
import type { Catalog } from '../mortality/catalog.ts';
import { type MortalityContents, MortalityData } from '../mortality/data.ts';
import type { Workers } from '../pool/pool.ts';
import { type SharedValue, sharedValue } from '../pool/shared-value.ts';
import { Transferred } from '../pool/transfer.ts';
import { type Asked, answer } from './answer.ts';
import { type DatasetChoice, dashboardVisit, exploreVisit } from './pages.ts';
import { type Encoding, type Packed, pack } from './reply.ts';

export interface PageJob extends Omit<Asked, 'page' | 'params'> {
  route: string;
  params: string;
  encoding: Encoding;
  share: Share;
}

export type SentContents = Omit<MortalityContents, 'catalog'> & { catalog: SharedValue<Catalog> };

interface DashboardJob extends PageJob {
  choice: DatasetChoice;
  contents: SentContents;
  lenders: { id: string; contents: SentContents }[];
}

export type PlainDataset = Omit<Dataset, 'engine' | 'mortality'>;

/** A whole dashboard page or download on one worker, from its address to compressed bytes. */
export async function dashboardPage(job: DashboardJob, workers: Workers): Promise<Transferred<Packed>> {
  const page = DASHBOARD_PAGES.find(({ route }) => route === job.route)!;
  const params = new URLSearchParams(job.params);
  const runners = { engine: new LocalEngine(workers, job.share), workers };
  const opened = (contents: SentContents): MortalityData =>
    new MortalityData({ ...contents, catalog: sharedValue(contents.catalog) }, runners);
  const lenders = new Map(job.lenders.map(({ id, contents }) => [id, opened(contents)]));
  const visit = dashboardVisit(page, job.choice, opened(job.contents), lenders, params);
  return new Transferred(await pack(await answer({ ...job, page, params }, visit, workers), job.encoding));
}

export async function explorePage(
  job: PageJob & { datasets: PlainDataset[] },
  workers: Workers,
): Promise<Transferred<Packed>> {
  const engine = new LocalEngine(workers, job.share);
  const snapshot = new DatasetSnapshot(
    '',
    job.datasets.map((dataset) => ({ ...dataset, engine })),
  );
  const params = new URLSearchParams(job.params);
  const reply = await answer({ ...job, page: explore, params }, exploreVisit(snapshot, params), workers);
  return new Transferred(await pack(reply, job.encoding));
}

/** Loads what a page needs, so that the first one does not wait for it. */
export const prepareForPages = (_: undefined, workers: Workers): Promise<void> =>
  workers.run('charts', 'prepareToDraw', undefined);
