// What each page takes and gives, found by running it on the synthetic data sets.
import { syntheticDatasets } from '../src/datasets/built-in.ts';
import { oneEngine } from '../src/datasets/dataset.ts';
import { DatasetSnapshot } from '../src/datasets/snapshot.ts';
import { queryBudget } from '../src/engine/local/budget.ts';
import { LocalEngine } from '../src/engine/local/local-engine.ts';
import type { Fields } from '../src/page/form.ts';
import type { PageInfo, Panel } from '../src/page/page.ts';
import type { Workers } from '../src/pool/pool.ts';
import { PAGES, visitPage } from '../src/web/pages.ts';

export interface PageRun {
  page: PageInfo;
  fields: Fields;
  figures: Panel[];
}

/** A page is run on the data set that it opens on, unless these choices bring out more of its fields and figures. */
const CHOICES: Record<string, string[]> = {
  '/country': ['dataset=demo_causes', 'dataset=demo_weekly'],
  '/gap': ['dataset=demo_causes', 'dataset=demo_districts'],
  '/explore': ['dataset=demo_causes&join=demo_yearly&agg1=count'],
};

export async function runPages(workers: Workers): Promise<PageRun[]> {
  const budget = queryBudget(Number.POSITIVE_INFINITY);
  const engines = oneEngine(new LocalEngine(workers, budget), workers);
  const snapshot = DatasetSnapshot.of('', await syntheticDatasets(engines));
  const runs: PageRun[] = [];
  for (const entry of PAGES) {
    const run: PageRun = { page: entry.page, fields: {}, figures: [] };
    for (const query of CHOICES[entry.page.route] ?? ['']) {
      const { reading } = await visitPage(entry, snapshot, new URLSearchParams(query), { workers, budget });
      Object.assign(run.fields, reading.fields);
      // The columns of a free query are the user's own.
      if (entry.lane === 'explore') continue;
      const { figures, unlisted = [] } = await reading.build();
      run.figures.push(
        ...[...figures, ...unlisted].filter(({ id }) => !run.figures.some((one) => one.id === id)),
      );
    }
    runs.push(run);
  }
  return runs;
}
