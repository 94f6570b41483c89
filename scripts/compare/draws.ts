// The addresses that two builds are compared on: each page's defaults, and seeded draws from its own form.
import { range, sum } from 'd3-array';
import { randomLcg } from 'd3-random';
import { DASHBOARD, everyFigure, get, getJson, mapFew, withDataset } from './answers.ts';
import { type Control, controlsOf } from './page-parts.ts';
import { CHOICES, METRICS, SITE } from './recording.ts';

type Params = Record<string, string>;
type Form = Map<string, Control>;

/** Other spellings, and values that must be refused. */
const ODD: Record<string, string[]> = {
  age_group: ['0-4 years', 'Under 1', '80+', 'all', '3-17', '15-49'],
  gender: ['f', 'Both', 'Neither'],
  country_code: ['japan', 'ZZZ'],
  year: ['1066'],
  year_to: ['1066', '2999'],
  from: ['2020', '2020-03', 'soon'],
  to: ['2021', '2020-06', '1900-01-01'],
  metric: METRICS.map((metric) => metric.replaceAll('+', ' ')),
};

/** How often a control keeps its default. Those are often totals, or spans that a narrower one would leave empty. */
const keptShare = (name: string): number => {
  if (/^(add_largest|(year|baseline)_(from|to))$/.test(name)) return 0.7;
  return /^(age_group|gender|cause|from|to|add)$/.test(name) ? 0.5 : 0.15;
};

/** Each is a format, and what else is asked of it. */
const OTHER_FORMS = [
  ['.svg', ''],
  ['.csv', ''],
  ['.png', '&layout=narrow&theme=dark'],
  ['', '&embed=1'],
  ['.svg', '&layout=column'],
  ['.png', '&layout=preview'],
];

const seedOf = (text: string): number => sum([...text], (letter, at) => letter.charCodeAt(0) * (at + 1) ** 3);

class Draws {
  private readonly random: () => number;

  /** A seed for each page of each data set, so that adding one leaves the others' draws as they are. */
  constructor(name: string) {
    this.random = randomLcg(seedOf(name));
    // The first numbers of seeds that lie close are close too.
    for (const _ of range(3)) this.random();
  }

  chance(share: number): boolean {
    return this.random() < share;
  }

  pick<T>(choices: T[]): T {
    return choices[Math.floor(this.random() * choices.length)]!;
  }

  private value(name: string, { type, options }: Control, form: Form): string {
    if (ODD[name] && this.chance(0.04)) return this.pick(ODD[name]);
    if (type === 'checkbox') return this.pick(['0', '1']);
    if (type === 'date') {
      const years = form.get('baseline_to')?.options.filter(Boolean).slice(-5) ?? [];
      return `${this.pick(years) ?? 2020}-${this.pick(['01-01', '03-15', '07-01', '12-31'])}`;
    }
    // The world and its regions end a long list, where an even draw would seldom reach them.
    const groups = options.filter((option) => /^(WORLD|M49_)/.test(option));
    return this.pick(groups.length > 0 && this.chance(0.15) ? groups : options) ?? '';
  }

  private chips(form: Form): Params {
    const places = form.get('add')?.options.filter(Boolean);
    if (!places || this.chance(0.3)) return {};
    const chosen = range(this.pick([1, 2, 3, 5, 8])).map(() => this.pick(places));
    const slots = Object.fromEntries(chosen.map((place, at) => [`country${at + 1}`, place]));
    return this.chance(0.2) ? { ...slots, remove: this.pick(chosen) } : slots;
  }

  params(form: Form): Params {
    const params = this.chips(form);
    for (const [name, control] of form)
      if (control.type !== 'hidden' && !this.chance(keptShare(name)))
        params[name] = this.value(name, control, form);
    // Most spans that run backwards would only repeat one refusal.
    for (const start of ['year_', 'baseline_', '']) {
      const [from, to] = [params[`${start}from`], params[`${start}to`]];
      if (from && to && from > to && this.chance(0.9))
        Object.assign(params, { [`${start}from`]: to, [`${start}to`]: from });
    }
    return params;
  }
}

/** A refusal shows the form, and builds no figure. */
const formOf = async (origin: string, path: string): Promise<Form> =>
  controlsOf(await (await get(`${origin}${path}&gender=-&country_code=-`)).text());

/** The overview has no form, and takes the span of years that other pages offer. */
async function spanOf(origin: string, dataset: string): Promise<Form> {
  const form = await formOf(origin, withDataset(dataset, '/oneAnalysis'));
  return new Map([...form].filter(([name]) => name.startsWith('year_')));
}

async function pagePaths(origin: string, dataset: string, route: string, count: number): Promise<string[]> {
  const draws = new Draws(`${dataset} ${route}`);
  const address = (format: string, params: Params = {}): string =>
    `${route}${format}?${new URLSearchParams({ dataset, ...params })}`;
  const figures = await everyFigure(origin, address('.json'));
  const paths = [address(''), ...figures];
  const hasFigures = figures[0]!.includes('chart=');
  const [format, more] = draws.pick(OTHER_FORMS);
  if (hasFigures) paths.push(draws.pick(figures).replace('.json', format!) + more);

  const opening = await (route === '/' ? spanOf(origin, dataset) : formOf(origin, address('')));
  // Every metric and view gets a draw, from the form that it brings: some have controls of their own.
  const views = ['metric', 'show'].flatMap((name) =>
    (hasFigures ? (opening.get(name)?.options ?? []) : []).map((value): Params => ({ [name]: value })),
  );
  const plain = range(Math.max(hasFigures ? count - views.length : 1, 0)).map((): Params => ({}));
  for (const view of [...views, ...plain]) {
    const form = Object.keys(view).length > 0 ? await formOf(origin, address('', view)) : opening;
    const params = { ...draws.params(form), ...view };
    // Each figure's download builds the whole page again, so one with many figures is cheaper as HTML.
    const asPage = figures.length > 3 || draws.chance(views.length > 0 ? 0.25 : 0.5);
    paths.push(...(asPage ? [address('', params)] : await everyFigure(origin, address('.json', params))));
  }
  return paths;
}

/** Every route and figure of one data set, with `count` draws from each page's form. */
export async function datasetPaths(origin: string, dataset: string, count: number): Promise<string[]> {
  const described = `/datasets/${dataset}`;
  const { columns, layout } = await getJson<{ columns: string[]; layout?: string }>(
    `${origin}${described}.json`,
  );
  const explored = columns
    .slice(0, 3)
    .map((column) => `/explore.json?${new URLSearchParams({ group1: column, agg1: 'count', limit: '20' })}`);
  const fixed = [...explored, ...(layout ? [] : ['/', '/explore']), ...(CHOICES[dataset] ?? [])];
  const paths = await Promise.all([
    mapFew(layout ? DASHBOARD : [], (route) => pagePaths(origin, dataset, route, count)),
    mapFew(fixed, (path) => everyFigure(origin, withDataset(dataset, path))),
  ]);
  return [...new Set([described, `${described}.json`, ...paths.flat(2)])];
}

const REPORTS = ['census', 'covid', 'hashtags', 'trends'].map((name) => `/reports.json?report=${name}`);

/** With no data set named, each page opens on one that suits it. */
export async function sitePaths(origin: string): Promise<string[]> {
  const others = ['/openapi.json', '/explore', '/excess?country_code=PER', '/causes?country_code=JPN'];
  const paths = [...SITE.filter((path) => path !== '/healthz'), ...DASHBOARD, ...REPORTS, ...others];
  return [...new Set((await mapFew(paths, (path) => everyFigure(origin, path))).flat())];
}
