import { readFileSync } from 'node:fs';
import type { RequestHandler } from 'express';
import { packagePath } from '../../paths.ts';
import { nextTurn } from '../../turns.ts';
import { originOf } from '../origin.ts';
import { whileConnected } from '../page-routes.ts';
import { PAGES } from '../pages.ts';
import { encodingFor, type Packed, pack, sendPacked } from '../reply.ts';
import type { Site } from '../site.ts';
import { datasetPaths } from './datasets.ts';
import { FieldSchemas, type Schema } from './fields.ts';
import { pagePaths, type Scope } from './pages.ts';
import { FAILURE_REPLIES, REPLY_SCHEMAS } from './replies.ts';

const DESCRIPTION = [
  'Every page can be downloaded as JSON, CSV, SVG or PNG, with the same parameters.',
  'The choices are those of the data set that each page opens on. Add ?dataset=ID to this address for another.',
  'A default is what a page takes when nothing else is given, and some follow other parameters.',
  'Parameters too long for an address can be sent to it as a POST form.',
].join(' ');

const bearer = (description: string): Schema => ({ type: 'http', scheme: 'bearer', description });

async function describeApi(scope: Scope, origin: string): Promise<Schema> {
  const { schemas, isPrivate, signal } = scope;
  const paths: Record<string, Schema> = {};
  for (const entry of PAGES) Object.assign(paths, await pagePaths(entry, scope));
  Object.assign(paths, datasetPaths(schemas, isPrivate));
  await nextTurn(signal);
  const { version } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));
  return {
    openapi: '3.1.0',
    info: { title: 'Graunt', version, description: DESCRIPTION },
    servers: [{ url: origin }],
    security: isPrivate ? [{ reader: [] }, { admin: [] }] : [],
    paths,
    components: {
      schemas: { ...REPLY_SCHEMAS, ...schemas.lists },
      responses: FAILURE_REPLIES,
      securitySchemes: {
        admin: bearer('GRAUNT_ADMIN_TOKEN'),
        ...(isPrivate && { reader: bearer('GRAUNT_READ_TOKEN') }),
      },
    },
  };
}

export function openApi(site: Site): RequestHandler {
  const { cache, gate, lanes, library } = site;
  return async (request, response) => {
    const snapshot = await library.snapshot();
    const dataset = request.query.dataset ? snapshot.find(String(request.query.dataset)).id : undefined;
    const [encoding, origin] = [encodingFor(request), originOf(site, request)];
    const make = async (signal: AbortSignal): Promise<Packed> => {
      const scope = {
        snapshot,
        lanes,
        dataset,
        isPrivate: Boolean(site.reader),
        schemas: new FieldSchemas(),
        signal,
      };
      return pack({ format: 'json', body: JSON.stringify(await describeApi(scope, origin)) }, encoding);
    };
    const packed = await cache.remember(
      `${snapshot.generation} openapi ${encoding} ${origin} ${dataset ?? ''}`,
      (signal) => gate.admit('dashboard', make, signal),
      ({ body }) => body.length,
      whileConnected(response),
    );
    sendPacked(request, response, packed);
  };
}
