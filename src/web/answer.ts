import type { Offer } from '../datasets/fetch/fetcher.ts';
import { openHandles } from '../datasets/handles.ts';
import type { QueryBudget } from '../engine/local/budget.ts';
import { Fault } from '../errors.ts';
import { queryString } from '../page/form.ts';
import type { Content, Panel, Reading } from '../page/page.ts';
import type { Workers } from '../pool/pool.ts';
import type { Cache } from './cache.ts';
import type { ChosenData } from './choose-data.ts';
import { download } from './figures/downloads.ts';
import { embed, isEmbed } from './figures/embed.ts';
import { saidAbove } from './figures/notes.ts';
import { renderPanel } from './figures/panels.ts';
import { previewOf } from './figures/preview.ts';
import { lastingParams } from './figures/share.ts';
import { navigationFor } from './navigation.ts';
import { ALL_PAGES, entryFor, type PageEntry, type Visit } from './pages.ts';
import type { Format, Reply } from './reply.ts';
import { renderPage } from './templates.ts';

/** All that a page or a download is made from. It is plain data, so it can be sent to any thread. */
export interface PageJob {
  route: string;
  format: Format;
  /** The query string, with the fields of a posted form after it. */
  query: string;
  chosen: ChosenData;
  /** The generation of the snapshot that the data sets were chosen from. */
  generation: string;
  budget: QueryBudget;
  /** What absolute addresses start with, such as `https://example.org`. */
  origin: string;
  /** Nothing can be read without a sign-in. */
  isPrivate?: boolean;
  syntheticDashboard?: boolean;
  /** The routes that the navigation leaves out. */
  unsuited?: string[];
  /** The download that the admin's button in the banner starts. */
  offer?: Offer;
}

/** What the thread that answers a job has to give it. */
export interface Thread {
  workers: Workers;
  signal?: AbortSignal;
  cache?: Cache;
}

export interface Answer extends Reply {
  /** The figure that a download holds. */
  figure?: Panel;
  /** A fault that the page shows beside its form. No handler of failures sees it, so the caller must log it. */
  refusal?: Pick<Fault, 'message' | 'detail'>;
}

/** A page and its pictures are separate requests. With this they share one run of the queries. */
function cached({ page, lane }: PageEntry, visit: Visit, generation: string, cache: Cache): Visit {
  const { reading, carried } = visit;
  const key = `${generation} content ${page.route}${queryString({ ...carried, ...reading.params })}`;
  // The whole result of a free-form query is not what its page shows, and can be very long.
  const build: Reading['build'] = (signal, whole) =>
    whole && lane === 'explore'
      ? reading.build(signal, whole)
      : cache.remember(key, reading.build, (content) => 2 * JSON.stringify(content).length, signal);
  return { ...visit, reading: { ...reading, build } };
}

/** A figure with fewer rows is drawn too quickly to repay sending it to another worker. */
const MIN_ROWS_TO_SEND = 10;

/** While this thread draws a page's first figure, each idle worker draws one of the next. */
function workersFor({ rows }: Panel, position: number, workers: Workers): Workers {
  const idle = rows.length >= MIN_ROWS_TO_SEND ? workers.idle?.[position - 1] : undefined;
  return idle ?? workers;
}

async function htmlPage(
  { origin, isPrivate = false, syntheticDashboard, offer, unsuited }: PageJob,
  { page, title: fixedTitle }: PageEntry,
  visit: Visit,
  params: URLSearchParams,
  { workers, signal }: Thread,
): Promise<Answer> {
  const { reading, carried } = visit;
  let { problems } = reading;
  let [status, content]: [number, Content] = [problems.length > 0 ? 400 : 200, { figures: [] }];
  let refusal: Answer['refusal'];
  try {
    if (status === 200) content = await reading.build(signal);
  } catch (error) {
    // The form stays, so that a refused query can be changed.
    if (!(error instanceof Fault) || (error.kind !== 'limit' && error.kind !== 'usage')) throw error;
    [status, problems] = [error.kind === 'limit' ? 413 : 400, [{ name: '', message: error.message }]];
    refusal = { message: error.message, detail: error.detail };
  }
  const address = { route: page.route, params: { dataset: carried.dataset, ...reading.params } };
  const shared = { origin, isPrivate, route: page.route, params: lastingParams(visit, content) };
  const said = saidAbove(content);
  const panels = await Promise.all(
    content.figures.map((panel, at) =>
      renderPanel(panel, said[at]!, address, shared, workersFor(panel, at, workers), signal),
    ),
  );
  const controls = reading.controls.map((one) => ({
    ...one,
    value: content.defaults?.[one.name] ?? one.value,
  }));
  const title = fixedTitle ?? content.heading ?? content.figures[0]?.title ?? page.name;
  const body = renderPage(visit.template ?? page.template ?? 'page', {
    ...visit,
    reading: { ...reading, controls, problems },
    page,
    title,
    preview: status === 200 && previewOf({ ...page, title }, content, shared, params.get('chart')),
    content,
    panels,
    navigation: navigationFor(ALL_PAGES, page, carried, unsuited, visit.mortality?.catalog),
    syntheticDashboard,
    isPrivate,
    offer,
  });
  return { status, format: 'html', body, refusal };
}

/** Makes every page, embed and download, on any thread and for either engine. */
export async function answer(job: PageJob, thread: Thread): Promise<Answer> {
  const { route, format, chosen, budget, origin, isPrivate = false } = job;
  const { workers, signal, cache } = thread;
  const entry = entryFor(route);
  const params = new URLSearchParams(job.query);
  const uncached = entry.read(await openHandles(chosen.handles, { workers, budget }), chosen, params);
  const visit = cache ? cached(entry, uncached, job.generation, cache) : uncached;
  if (format !== 'html') return download(visit.reading, format, params, workers, signal);
  if (isEmbed(params)) return embed(visit, { origin, isPrivate, route }, params, workers, signal);
  return htmlPage(job, entry, visit, params, thread);
}
