import type { Request, RequestHandler, Response } from 'express';
import { Fault } from '../errors.ts';
import type { PageJob } from './answer.ts';
import { logDetail } from './failures.ts';
import { formText } from './form-body.ts';
import { unsuitedRoutes } from './navigation.ts';
import { originOf } from './origin.ts';
import { runPageJob } from './page-job.ts';
import { PAGES, type PageEntry } from './pages.ts';
import { encodingFor, type Format, MEDIA_TYPES, type Packed, sendPacked } from './reply.ts';
import type { Site } from './site.ts';
import { dashboardIsSynthetic, offerFor } from './synthetic.ts';

interface Route {
  path: string;
  entry: PageEntry;
  format: Format;
}

export const PAGE_ROUTES: Route[] = PAGES.flatMap((entry) =>
  (Object.keys(MEDIA_TYPES) as Format[]).map((format) => {
    const path = format === 'html' ? entry.page.route : `${entry.page.route}.${format}`;
    return { path, entry, format };
  }),
);

const ROUTES = new Map(PAGE_ROUTES.map((route) => [route.path.toLowerCase(), route]));

export const routeOf = (path: string): Route | undefined =>
  ROUTES.get(path.toLowerCase().replace(/(.)\/$/, '$1'));

const CLIENT_LEFT = new Fault('unavailable', 'The request was withdrawn.');

/** Aborts when the client goes away before it is answered. */
export function whileConnected(response: Response): AbortSignal {
  const control = new AbortController();
  response.once('close', () => response.writableEnded || control.abort(CLIENT_LEFT));
  return control.signal;
}

async function serve(site: Site, route: Route, request: Request, response: Response): Promise<void> {
  const { cache, gate, lanes, library } = site;
  const { path, entry, format } = route;
  const at = request.url.indexOf('?');
  const inAddress = at < 0 ? '' : request.url.slice(at + 1);
  const query = request.method === 'POST' ? `${inAddress}&${await formText(request, response)}` : inAddress;
  const snapshot = await library.snapshot();
  const encoding = encodingFor(request);
  const offer = offerFor(site, request, path);
  const origin = originOf(site, request);
  const key = `${snapshot.generation} ${encoding} ${origin} ${offer?.id} ${path}?${query}`;
  const make = async (signal: AbortSignal): Promise<Packed> => {
    const { workers, budget } = lanes[entry.lane];
    const params = new URLSearchParams(query);
    const job: PageJob = {
      route: entry.page.route,
      format,
      query,
      chosen: await entry.choose(snapshot, params),
      generation: snapshot.generation,
      budget,
      origin,
      isPrivate: Boolean(site.reader),
      syntheticDashboard: dashboardIsSynthetic(site, params.get('dataset')),
      unsuited: format === 'html' ? await unsuitedRoutes(snapshot) : undefined,
      offer,
    };
    const { refusal, ...made } = await runPageJob(job, encoding, { workers, signal, cache });
    if (refusal) logDetail(site, path, refusal);
    return made;
  };
  const packed =
    cache.find<Packed>(key) ??
    // A query that ran out of time may succeed on the next try, so only a success is given a size that fits the cache.
    (await cache.remember(
      key,
      (signal) => gate.admit(entry.lane, make, signal),
      ({ body, status }) => (status === 200 ? body.length + 500 : Number.MAX_SAFE_INTEGER),
      whileConnected(response),
    ));
  sendPacked(request, response, packed);
}

/** One look-up finds the page, since trying all the routes in turn would cost more than a cached answer. */
export function pageRoutes(site: Site): RequestHandler {
  return (request, response, next) => {
    const route = ['GET', 'HEAD', 'POST'].includes(request.method) && routeOf(request.path);
    return route ? serve(site, route, request, response) : next();
  };
}
