import { once } from 'node:events';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { PAGE_ROUTES } from '../../src/web/page-routes.ts';

function routesIn({ stack }) {
  return stack.flatMap(({ route, handle }) => {
    if (!route) return handle.stack ? routesIn(handle) : [];
    return [route.path]
      .flat()
      .flatMap((path) => Object.keys(route.methods).map((method) => ({ method, path })));
  });
}

/** Every route that the application has, as `{ method, path }`. Pages are in a table, and the rest in its routers. */
export const routesOf = (app) => [
  ...PAGE_ROUTES.map(({ path }) => ({ method: 'get', path })),
  ...routesIn(app.router),
];

/** Sends the path and headers as they are written, where fetch would tidy them, and follows no redirect. */
export async function ask({ url }, path, { body, ...options } = {}) {
  const [response] = await once(request(url, { path, ...options }).end(body), 'response');
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}
