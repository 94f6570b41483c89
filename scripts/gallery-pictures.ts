import { pictureOf } from '../src/charts/figure.ts';
import { syntheticDatasets } from '../src/datasets/built-in.ts';
import { oneEngine } from '../src/datasets/dataset.ts';
import { DatasetSnapshot } from '../src/datasets/snapshot.ts';
import { queryBudget } from '../src/engine/local/budget.ts';
import { LocalEngine } from '../src/engine/local/local-engine.ts';
import type { Workers } from '../src/pool/pool.ts';
import { PAGES, visitPage } from '../src/web/pages.ts';

const PERU = 'where1=Country+Code&where1_value=PER';

/** Each file's name, and the address whose picture it is. */
export const GALLERY = {
  bars: '/oneAnalysis?country_code=AUS',
  'wide-bars': '/allAnalysis?chart=rate',
  'horizontal-bars': '/allAnalysis?top=10',
  lines: '/compareCountries?country1=AUS&country2=BRA&country3=IND&metric=Life+Expectancy',
  'lines-dark-narrow': '/compareCountries?theme=dark&layout=narrow',
  map: '/map',
  'log-lines': '/ages',
  pyramid: '/ages?chart=pyramid',
  survival: '/ages?chart=survival',
  'signed-bars': '/gap',
  'interval-bands':
    '/compareCountries?dataset=demo_yearly&country1=ISL&country2=MLT&country3=USA&metric=Age-Standardized+Rate',
  'interval-whiskers': '/allAnalysis?dataset=demo_yearly&chart=rate&age_group=30-34+years&top=15',
  'diverging-map': '/map?metric=Mortality+Ratio',
  trend: '/trend',
  surface: '/surface',
  'surface-change-dark-narrow': '/surface?show=change&theme=dark&layout=narrow',
  forecast: '/forecast',
  excess: '/excess',
  'excess-map': '/excessMap',
  causes: '/causes?dataset=demo_causes',
  'causes-dark-narrow': '/causes?dataset=demo_causes&theme=dark&layout=narrow',
  'stacked-bars': '/causes?dataset=demo_causes&chart=ages',
  ranks: '/causes?dataset=demo_causes&chart=ranks',
  'signed-stacked-bars': '/gap?dataset=demo_causes&chart=causes_by_age',
  scatter: `/explore?dataset=demo&${PERU}&kind=scatter&x=Year&y=Number+of+Deaths&series=Sex&log=1`,
  pie: `/explore?dataset=demo&${PERU}&where2=Sex&where2_op=!%3D&where2_value=Both&where3=Age+Group&where3_value=All+ages&group1=Sex&agg1=sum&agg1_column=Number+of+Deaths&kind=pie`,
};

export async function drawGallery(workers: Workers): Promise<Map<string, Uint8Array>> {
  const budget = queryBudget(Number.POSITIVE_INFINITY);
  const engine = new LocalEngine(workers, budget);
  const snapshot = DatasetSnapshot.of('', await syntheticDatasets(oneEngine(engine, workers)));
  const pictures = new Map<string, Uint8Array>();
  for (const [name, address] of Object.entries(GALLERY)) {
    const { pathname, searchParams: params } = new URL(address, 'http://localhost');
    const entry = PAGES.find(({ page }) => page.route === pathname)!;
    const { reading } = await visitPage(entry, snapshot, params, { workers, budget });
    const { figures } = await reading.build();
    const picture = pictureOf(figures.find(({ id }) => id === params.get('chart')) ?? figures[0]!)!;
    const theme = params.has('theme') ? 'dark' : 'light';
    pictures.set(
      `${name}.png`,
      await workers.run('charts', 'drawPng', { picture, theme, narrow: params.has('layout') }),
    );
  }
  return pictures;
}
