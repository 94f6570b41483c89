import type { Request, RequestHandler, Response } from 'express';
import type { DatasetSnapshot } from '../datasets/snapshot.ts';
import { Fault } from '../errors.ts';
import { queryString } from '../page/form.ts';
import type { Reading } from '../page/page.ts';
import { type Asked, answer } from './answer.ts';
import { logDetail } from './failures.ts';
import { formText } from './form-body.ts';
import { asOneJob } from './one-job.ts';
import { originOf } from './origin.ts';
import { type Destination, PAGES } from './pages.ts';
import { encodingFor, type Format, MEDIA_TYPES, type Packed, pack, type Reply, sendPacked } from './reply.ts';
import type { Site } from './site.ts';
import { dashboardIsSynthetic, offerFor } from './synthetic.ts';

interface Route {
  path: string;
  destination: Destination;
  format: Format;
}

export const PAGE_ROUTES: Route[] = PAGES.flatMap((destination) =>
  (Object.keys(MEDIA_TYPES) as Format[]).map((format) => {
    const path = format === 'html' ? destination.page.route : `${destination.page.route}.${format}`;
    return { path, destination, format };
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

/** Queries go out from this thread. A page and its pictures share one result through the cache. */
async function asSeveralJobs(
  site: Site,
  snapshot: DatasetSnapshot,
  { visit, lane }: Destination,
  asked: Asked,
  signal: AbortSignal,
): Promise<Reply> {
  const { cache, pool } = site;
  const { route } = asked.page;
  const { reading, ...rest } = await visit(snapshot, asked.params);
  const key = `${snapshot.generation} content ${route}${queryString({ ...rest.carried, ...reading.params })}`;
  const build: Reading['build'] = (_, whole) =>
    (whole && lane === 'explore'
      ? reading.build(signal, true)
      : cache.remember(key, reading.build, (content) => 2 * JSON.stringify(content).length, signal)
    ).catch((error) => {
      // A page shows these beside its form, so no handler of failures sees them.
      if (asked.format === 'html' && ['limit', 'usage'].includes(error.kind)) logDetail(site, route, error);
      throw error;
    });
  return answer(
    asked,
    { ...rest, reading: { ...reading, build } },
    lane === 'explore' ? pool.background : pool,
    signal,
  );
}

async function serve(site: Site, route: Route, request: Request, response: Response): Promise<void> {
  const { cache, gate, library } = site;
  const at = request.url.indexOf('?');
  const query = at < 0 ? '' : request.url.slice(at + 1);
  const params = request.method === 'POST' ? `${query}&${await formText(request, response)}` : query;
  const snapshot = await library.snapshot();
  const encoding = encodingFor(request);
  const offer = offerFor(site, request, route.path);
  const origin = originOf(site, request);
  const key = `${snapshot.generation} ${encoding} ${origin} ${offer?.id} ${route.path}?${params}`;
  const make = async (signal: AbortSignal): Promise<Packed> => {
    const { destination, format } = route;
    const given = new URLSearchParams(params);
    const syntheticDashboard = dashboardIsSynthetic(site, given.get('dataset'));
    const asked = {
      page: destination.page,
      format,
      params: given,
      syntheticDashboard,
      offer,
      origin,
      isPrivate: Boolean(site.reader),
    };
    return (
      (await asOneJob(site.pool, snapshot, asked, encoding, signal)) ??
      pack(await asSeveralJobs(site, snapshot, destination, asked, signal), encoding)
    );
  };
  const packed =
    cache.find<Packed>(key) ??
    // A refusal for time may not hold on the next try, so only a success has a size that fits the cache.
    (await cache.remember(
      key,
      (signal) => gate.admit(route.destination.lane, make, signal),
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
