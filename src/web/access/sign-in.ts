import express, { type Request, type RequestHandler, type Response, type Router } from 'express';
import { sendList } from '../datasets/pages.ts';
import { asksForEmbed, discardBody, NOT_ALLOWED, sendFailure } from '../failures.ts';
import { embedFailure } from '../figures/embed.ts';
import { formFields } from '../form-body.ts';
import { isHttps } from '../origin.ts';
import { send, wantsJson } from '../reply.ts';
import type { Site } from '../site.ts';
import { renderPage } from '../templates.ts';
import { sameSiteOnly } from './cross-site.ts';
import { mayRead, wrongTokensIn } from './roles.ts';

const ANY_SITE = 'http://site.invalid';

/** The address as a browser would read it, if that is a path on this site. */
function localAddress(text: string | null): string | undefined {
  if (!text?.startsWith('/') || !URL.canParse(text, ANY_SITE)) return undefined;
  const { origin, pathname, search } = new URL(text, ANY_SITE);
  // "/.//example.org" is tidied into a path that a browser would take for a host.
  return origin === ANY_SITE && !pathname.startsWith('//') ? pathname + search : undefined;
}

function sendForm(
  request: Request,
  response: Response,
  status: number,
  data: { next?: string; problem?: string },
): Promise<void> {
  const body = renderPage('signin', { ...data, title: 'Sign in' });
  return send(request, response, { status, format: 'html', private: true, body });
}

/** The answer is the same for every address, so that it does not tell which addresses exist. */
function askToSignIn(request: Request, response: Response, next?: string, problem?: string): Promise<void> {
  discardBody(request);
  response.setHeader('WWW-Authenticate', 'Bearer realm="Graunt"');
  // No frame may show the form, and the browser's own refusal would not say why.
  if (request.headers['sec-fetch-dest'] === 'iframe' && asksForEmbed(request))
    return send(request, response, embedFailure(401, 'It is on a private site, which needs a sign-in.'));
  // A person who follows a link to a download needs the form too.
  if (!wantsJson(request) || request.headers.accept?.startsWith('text/html'))
    return sendForm(request, response, 401, { next, problem });
  const error = problem ?? 'This site is private. Send a token as "Authorization: Bearer TOKEN".';
  const body = JSON.stringify({ error });
  return send(request, response, { status: 401, format: 'json', private: true, body });
}

/** Comes before every route that looks at a token, since even a public page shows whether it was the admin's. */
export function delayWrongTokens(site: Site): RequestHandler {
  return async (request, response, next) => {
    const wrong = wrongTokensIn(site, request);
    if (wrong.length === 0) return next();
    await Promise.all(wrong.map((token) => site.wrongTokens.delay(token)));
    // Later handlers would wait for ever for the end of a connection that has already closed.
    if (!response.destroyed) next();
  };
}

/** Requires a sign-in for every route that is mounted after it, before any cache is looked at. */
export function readersOnly(site: Site): RequestHandler {
  return (request, response, next) => {
    response.setHeader('Cache-Control', 'private, no-store');
    // An <img> on a sibling subdomain would otherwise load a chart with the reader's cookie.
    response.setHeader('Cross-Origin-Resource-Policy', 'same-origin');
    if (mayRead(site, request)) return next();
    const asked = request.method === 'GET' ? localAddress(request.originalUrl) : undefined;
    return askToSignIn(request, response, asked);
  };
}

export function signInRoutes(site: Site): Router {
  const { admin, reader } = site;
  const sameSite = sameSiteOnly(site);

  const signIn = async (fields: URLSearchParams, request: Request, response: Response): Promise<void> => {
    const [token, next] = [fields.get('token') ?? '', localAddress(fields.get('next'))];
    const secure = isHttps(site, request);
    if (admin.signIn(token, response, secure)) return response.redirect(303, next ?? '/datasets');
    if (reader?.signIn(token, response, secure)) return response.redirect(303, next ?? '/');
    await site.wrongTokens.delay(token);
    if (!mayRead(site, request)) return askToSignIn(request, response, next, 'That is not the right token.');
    const failure = {
      ...NOT_ALLOWED,
      message: 'That is not the admin token. One that Graunt made itself changes at each start.',
    };
    return wantsJson(request)
      ? sendFailure(site, request, response, failure)
      : sendList(site, request, response, { failure });
  };

  return express
    .Router()
    .use(['/signin', '/signout'], (_, response, next) => {
      response.setHeader('Cache-Control', 'no-store');
      next();
    })
    .get('/signin', (request, response) => {
      const fields = new URL(request.url, ANY_SITE).searchParams;
      if (fields.has('token')) return signIn(fields, request, response);
      const next = localAddress(fields.get('next'));
      // Whoever may read already finds the admin's form on the Data page.
      if (mayRead(site, request)) return response.redirect(303, next ?? '/datasets');
      return sendForm(request, response, 200, { next });
    })
    .post('/signin', sameSite, async (request, response) =>
      signIn(await formFields(request, response), request, response),
    )
    .post('/signout', sameSite, (_, response) => {
      admin.signOut(response);
      reader?.signOut(response);
      response.redirect(303, reader ? '/signin' : '/datasets');
    });
}
