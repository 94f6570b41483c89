// How a server is asked, for the committed recording and for the comparison of two builds.
import { setTimeout as sleep } from 'node:timers/promises';
import { parse } from 'csv-parse/sync';
import PQueue from 'p-queue';
import { controlsOf, type Keep, pageParts } from './page-parts.ts';

export interface Answer {
  status: number;
  /** The name of a download. */
  file?: string;
  /** A download's columns and rows, the parts of a page, or the digest of a picture. */
  body: unknown;
}

/** Written out, so that a route which a build loses is still asked for. */
export const DASHBOARD = [
  '/',
  '/oneAnalysis',
  '/country',
  '/ages',
  '/lifeTable',
  '/causes',
  '/trend',
  '/surface',
  '/forecast',
  '/excess',
  '/excessMap',
  '/map',
  '/allAnalysis',
  '/compareCountries',
  '/gap',
];

/** A busy server may close an idle connection just as it is used again, or tire of waiting for ClickHouse. */
export async function get(url: string, triesLeft = 3): Promise<Response> {
  if (triesLeft === 1) return fetch(url);
  const response = await fetch(url).catch(() => undefined);
  if (response && response.status !== 503) return response;
  await response?.body?.cancel();
  await sleep(1000);
  return get(url, triesLeft - 1);
}

export const getJson = async <T>(url: string): Promise<T> => (await get(url)).json();

/** A few requests at once keep the workers busy, and stay within the queue of Explore. */
export const mapFew = <T, U>(items: T[], work: (item: T) => Promise<U>): Promise<U[]> =>
  new PQueue({ concurrency: 4 }).addAll(items.map((item) => () => work(item)));

export function readCsv<Row>(text: string, cast: boolean): { columns: string[]; rows: Row[] } {
  const [columns] = parse(text, { bom: true, to: 1 }) as string[][];
  return { columns: columns!, rows: parse(text, { bom: true, columns: true, cast }) as Row[] };
}

export async function ask(origin: string, path: string, keep: Keep): Promise<Answer> {
  const response = await get(origin + path);
  const [{ status, headers }, bytes] = [response, Buffer.from(await response.arrayBuffer())];
  const format = /json|csv|png|svg/.exec(headers.get('content-type') ?? '')?.[0];
  const answer = (body: unknown): Answer => ({
    status,
    file: headers.get('content-disposition') ?? '',
    body,
  });
  if (format === 'png' || format === 'svg') return answer({ picture: keep(bytes, format) });
  // Each server has a port of its own.
  const text = bytes.toString().replaceAll(origin, 'ORIGIN');
  if (format === 'json') return answer(JSON.parse(text));
  return answer(format === 'csv' ? readCsv(text, false) : pageParts(text, keep));
}

/** What each list of a page's form offers. */
export async function choicesOn(url: string): Promise<Map<string, string[]>> {
  const controls = [...controlsOf(await (await get(url)).text())];
  return new Map(
    controls.filter(([, { type }]) => type === 'select').map(([name, { options }]) => [name, options]),
  );
}

/** The ids of a page's figures, unlisted ones too. The refusal of an unknown figure names them. */
async function figureIds(origin: string, jsonPath: string): Promise<string[]> {
  const { error } = await getJson<{ error: string }>(`${origin}${jsonPath}&chart=-`);
  if (/^chart: .*from the list/.test(error)) throw new Error(`${jsonPath} has too many figures to name.`);
  return /^chart: .*Choose from (.*)\.$/.exec(error)?.[1]?.split(', ') ?? [];
}

/** An address of JSON that names no figure stands for each of them. A refusal stays as it is asked. */
export async function everyFigure(origin: string, path: string): Promise<string[]> {
  const ids = /\.json\?(?!.*chart=)/.test(path) ? await figureIds(origin, path) : [];
  return ids.length > 0 ? ids.map((id) => `${path}&chart=${id}`) : [path];
}

export function withDataset(dataset: string, path: string): string {
  const [route, query] = path.split('?');
  return `${route}?dataset=${dataset}${query ? `&${query}` : ''}`;
}
