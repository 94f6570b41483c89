import { expect } from 'vitest';
import { DASHBOARD_PAGES } from '../../src/dashboard/index.ts';
import { sourceFiles } from '../../src/datasets/inputs.ts';
import { loadDatasets } from '../../src/datasets/load.ts';
import { testPool } from './pool.ts';
import { scratchFile } from './scratch.ts';

/** Loads files as one data set, whose pages can then be built with no server. */
export async function open(paths, mapping) {
  const datasets = await loadDatasets(sourceFiles(paths), { workers: testPool() }, mapping);
  expect(datasets).toHaveLength(1);
  const data = await datasets[0].mortality?.();
  const build = (route, params = {}) => {
    const reading = DASHBOARD_PAGES.find((page) => page.route === route).read(
      data,
      new URLSearchParams(params),
      {},
    );
    expect(reading.problems).toEqual([]);
    return reading.build();
  };
  const figures = async (route, params) => (await build(route, params)).figures;
  const cell = async (params, year) =>
    (await figures('/oneAnalysis', params))[0].rows.find((row) => row.year === year);
  return { ...datasets[0], data, build, figures, cell };
}

export const made = (content, mapping) => open([scratchFile('t.csv', content)], mapping);
