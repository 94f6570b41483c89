import type { ErrorRequestHandler, Request, RequestHandler, Response } from 'express';
import type { Message } from '../advice.ts';
import { Fault, type FaultKind } from '../errors.ts';
import { mayRead } from './access/roles.ts';
import { embedFailure, isEmbed } from './figures/embed.ts';
import { navigationFor, unsuitedRoutes } from './navigation.ts';
import { ALL_PAGES } from './pages.ts';
import { send, wantsJson } from './reply.ts';
import type { Site } from './site.ts';
import { dashboardIsSynthetic } from './synthetic.ts';
import { renderPage } from './templates.ts';

export interface Failure {
  status: number;
  heading: string;
  message: string;
  /** The message with the settings that it names as data. */
  wording?: Message;
}

export const NOT_ALLOWED = { status: 403, heading: 'That is not allowed' };

const RETRY_AFTER_SECONDS = 2;
const DISCARD_MS = 5000;

const FAULTS: Record<FaultKind, Omit<Failure, 'message'>> = {
  usage: { status: 400, heading: 'That request needs a change' },
  data: { status: 422, heading: 'That data cannot be read' },
  limit: { status: 413, heading: 'That is too large' },
  unavailable: { status: 503, heading: 'Please try again in a moment' },
  storage: { status: 507, heading: 'That cannot be stored' },
};

export function failureOf(error: unknown): Failure | undefined {
  if (error instanceof Fault)
    return { ...FAULTS[error.kind], message: error.message, wording: error.wording };
  // Express and its body reader mark what is the client's doing with a 4xx status.
  const status = (error as { status?: number } | undefined)?.status;
  if (status === 413) return { ...FAULTS.limit, message: 'The form is larger than 64 kB.' };
  if (status === 408) return { ...FAULTS.usage, status, message: 'The form took too long to arrive.' };
  if (status && status >= 400 && status < 500)
    return { ...FAULTS.usage, status, message: 'The address or form is malformed.' };
  return undefined;
}

/** What a visitor is not told of a fault goes to the log. */
export function logDetail({ log }: Site, path: string, fault: Pick<Fault, 'message' | 'detail'>): void {
  if (fault.detail) log.warn({ path, detail: fault.detail }, fault.message);
}

/** Goes on reading the body for a moment, since a client that is cut off while it sends may never see the answer. */
export function discardBody(request: Request): void {
  if (request.complete) return;
  request.unpipe().resume();
  setTimeout(() => request.complete || request.destroy(), DISCARD_MS).unref();
}

export const asksForEmbed = ({ url }: Request): boolean => isEmbed(new URLSearchParams(url.split('?')[1]));

export async function sendFailure(
  site: Site,
  request: Request,
  response: Response,
  failure: Failure,
): Promise<void> {
  const { status, heading, message } = failure;
  discardBody(request);
  if (status === 503) response.setHeader('Retry-After', RETRY_AFTER_SECONDS);
  if (wantsJson(request))
    return send(request, response, {
      status,
      format: 'json',
      body: JSON.stringify({ error: message }),
    });
  if (asksForEmbed(request)) return send(request, response, embedFailure(status, message));
  const surroundings = mayRead(site, request) && {
    navigation: navigationFor(ALL_PAGES, undefined, {}, await unsuitedRoutes(site.uploads?.snapshot())),
    syntheticDashboard: dashboardIsSynthetic(site),
    isPrivate: Boolean(site.reader),
  };
  const body = renderPage('failure', { ...failure, title: heading, ...surroundings });
  return send(request, response, { status, format: 'html', body });
}

export const notFound =
  (site: Site): RequestHandler =>
  (request, response) =>
    sendFailure(site, request, response, {
      status: 404,
      heading: 'Page not found',
      message: 'There is nothing at this address.',
    });

export function failureHandler(site: Site): ErrorRequestHandler {
  return (error, request, response, _next) => {
    const known = failureOf(error);
    if (error instanceof Fault) logDetail(site, request.path, error);
    if (!known) site.log.error({ err: error, path: request.path }, 'request failed');
    if (response.headersSent || response.destroyed) return void response.destroy();
    const unknown = {
      status: 500,
      heading: 'Something went wrong',
      message: "The fault is Graunt's own, and its cause is in the server's log.",
    };
    return sendFailure(site, request, response, known ?? unknown);
  };
}
