import type { Offer } from '../datasets/fetch/fetcher.ts';
import { Fault } from '../errors.ts';
import type { Content, PageInfo } from '../page/page.ts';
import type { Workers } from '../pool/pool.ts';
import { download } from './figures/downloads.ts';
import { embed, isEmbed } from './figures/embed.ts';
import { renderPanel } from './figures/panels.ts';
import { previewOf } from './figures/preview.ts';
import { lastingParams } from './figures/share.ts';
import { navigationFor } from './navigation.ts';
import { ALL_PAGES, type Visit } from './pages.ts';
import type { Format, Reply } from './reply.ts';
import { renderPage } from './templates.ts';

export interface Asked {
  page: PageInfo;
  format: Format;
  params: URLSearchParams;
  syntheticDashboard: boolean;
  /** For the admin's button in the banner. */
  offer?: Offer;
  /** What absolute addresses start with, such as `https://example.org`. */
  origin: string;
  /** Nothing can be read without a sign-in. */
  isPrivate: boolean;
}

/** A page or its download. It is the same on the request thread and on a worker, which only differ in `workers`. */
export async function answer(
  { page, format, params, syntheticDashboard, offer, origin, isPrivate }: Asked,
  visit: Visit,
  workers: Workers,
  signal?: AbortSignal,
): Promise<Reply> {
  const { reading, carried } = visit;
  let { problems } = reading;
  if (format !== 'html') return download(reading, format, params, workers, signal);
  const publisher = { origin, isPrivate, route: page.route };
  if (isEmbed(params)) return embed(visit, publisher, params, workers, signal);
  let [status, content]: [number, Content] = [problems.length > 0 ? 400 : 200, { figures: [] }];
  try {
    if (status === 200) content = await reading.build(signal);
  } catch (error) {
    // The form stays, so that a refused query can be changed.
    if (!(error instanceof Fault) || (error.kind !== 'limit' && error.kind !== 'usage')) throw error;
    [status, problems] = [error.kind === 'limit' ? 413 : 400, [{ name: '', message: error.message }]];
  }
  const address = { route: page.route, params: { dataset: carried.dataset, ...reading.params } };
  const shared = { ...publisher, params: lastingParams(visit, content) };
  const panels = await Promise.all(
    content.figures.map((panel, at, all) =>
      renderPanel(panel, all.slice(0, at), address, shared, workers, signal),
    ),
  );
  const controls = reading.controls.map((one) => ({
    ...one,
    value: content.defaults?.[one.name] ?? one.value,
  }));
  const title =
    page.route === '/' ? page.summary : (content.heading ?? content.figures[0]?.title ?? page.name);
  const body = renderPage(visit.template ?? page.template ?? 'page', {
    ...visit,
    reading: { ...reading, controls, problems },
    page,
    title,
    preview: status === 200 && previewOf({ ...page, title }, content, shared, params.get('chart')),
    content,
    panels,
    navigation: navigationFor(ALL_PAGES, page, carried),
    syntheticDashboard,
    isPrivate,
    offer,
  });
  return { status, format, body };
}
