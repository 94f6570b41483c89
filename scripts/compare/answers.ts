import { randomLcg } from 'd3-random';
import PQueue from 'p-queue';

export interface Answer {
  status: number;
  /** A download's JSON, or the lines of a page's text. */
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
/** Other spellings, and values that must be refused. */
const ODD: Record<string, string[]> = {
  age_group: ['0-4 years', 'Under 1', '80+', 'all', '3-17'],
  gender: ['f', 'Both', 'Neither'],
  country_code: ['japan', 'ZZZ'],
  year: ['1066'],
};

const unescaped = (html: string): string =>
  html
    .replace(/&#(\d+);/g, (_, code) => String.fromCodePoint(Number(code)))
    .replace(/&(lt|gt|amp);/g, (_, name: 'lt' | 'gt' | 'amp') => ({ lt: '<', gt: '>', amp: '&' })[name]);

/** It tries twice, since a busy server may close an idle connection just as it is used again. */
export const get = (url: string): Promise<Response> => fetch(url).catch(() => fetch(url));

export async function ask(origin: string, path: string): Promise<Answer> {
  const response = await get(origin + path);
  const [{ status }, text] = [response, await response.text()];
  if (response.headers.get('content-type')?.includes('json')) return { status, body: JSON.parse(text) };
  const main = /<main.*<\/main>/s.exec(text)?.[0] ?? text;
  return {
    status,
    body: main.split(/<[^>]*>/).flatMap((line) => unescaped(line).replace(/\s+/g, ' ').trim() || []),
  };
}

/** A few requests at once keep the workers busy, and stay within the queue of Explore. */
export const mapFew = <T, U>(items: T[], work: (item: T) => Promise<U>): Promise<U[]> =>
  new PQueue({ concurrency: 4 }).addAll(items.map((item) => () => work(item)));

export async function askAll(
  origin: string,
  paths: string[],
  take: (path: string, answer: Answer) => void,
): Promise<void> {
  await mapFew(paths, async (path) => take(path, await ask(origin, path)));
}

/** What each list of a page's form offers. */
export async function choicesOn(url: string): Promise<Map<string, string[]>> {
  const lists = (await (await fetch(url)).text()).matchAll(
    /<select id="field-[^>]*name="(\w+)".*?<\/select>/gs,
  );
  return new Map(
    [...lists].map(([list, name]) => [
      name!,
      [...list.matchAll(/value="([^"]*)"/g)].map(([, value]) => unescaped(value!)),
    ]),
  );
}

/** The ids of a page's figures, unlisted ones too. The refusal of an unknown figure names them. */
export async function figureIds(origin: string, jsonPath: string): Promise<string[]> {
  const { error } = (await ask(origin, `${jsonPath}&chart=-`)).body as { error: string };
  if (/^chart: .*from the list/.test(error)) throw new Error(`${jsonPath} has too many figures to name.`);
  return /^chart: .*Choose from (.*)\.$/.exec(error)?.[1]?.split(', ') ?? [];
}

async function everyFigure(origin: string, route: string, params: Record<string, string>): Promise<string[]> {
  const path = `${route}.json?${new URLSearchParams(params)}`;
  return [path, ...(await figureIds(origin, path)).slice(1).map((id) => `${path}&chart=${id}`)];
}

/** Every route with its defaults, and with `draws` seeded choices from its own form. */
export async function samplePaths(origin: string, dataset: string, draws: number): Promise<string[]> {
  const random = randomLcg(11);
  const pick = (choices: string[]): string => choices[Math.floor(random() * choices.length)]!;
  const described = (await ask(origin, `/datasets/${dataset}.json`)).body as {
    columns?: string[];
    layout?: string;
  };
  const paths = [
    `/datasets/${dataset}.json`,
    `/?dataset=${dataset}`,
    ...(await everyFigure(origin, '/', { dataset })),
  ];
  for (const column of described.columns?.slice(0, 8) ?? [])
    paths.push(
      `/explore.json?${new URLSearchParams({ dataset, group1: column, agg1: 'count', limit: '20' })}`,
    );
  for (const route of described.layout ? DASHBOARD : []) {
    const choices = await choicesOn(`${origin}${route}?dataset=${dataset}`);
    for (let draw = 0; draw <= draws; draw++) {
      const params: Record<string, string> = { dataset };
      for (const [name, values] of draw > 0 ? choices : []) {
        // The defaults are the totals, which are most often derived.
        if (random() < (['age_group', 'gender', 'cause'].includes(name) ? 0.35 : 0.1)) continue;
        params[name] = pick((random() < 0.06 && ODD[name]) || values);
      }
      paths.push(...(await everyFigure(origin, route, params)));
      if (draw === 1) paths.push(`${route}?${new URLSearchParams(params)}`);
    }
  }
  if (dataset === 'demo')
    paths.push('/methods', ...(await everyFigure(origin, '/reports', { report: 'iris' })));
  return [...new Set(paths)];
}
