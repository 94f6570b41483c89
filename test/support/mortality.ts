import { expect } from 'vitest';
import { DASHBOARD_PAGES } from '../../src/dashboard/index.ts';
import { sourceFiles } from '../../src/datasets/inputs.ts';
import { loadDatasets } from '../../src/datasets/load.ts';
import { DEATHS } from '../../src/mortality/metrics.ts';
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
  /** One Country's row of a year, with the cell's figures that its downloads lack. */
  const cell = async (params, year) => {
    const { figures: shown, unlisted: yearly = shown } = await build('/oneAnalysis', params);
    const row = yearly[0].rows.find((one) => one.year === year);
    if (!row) return undefined;
    const selection = { places: [row.country_code], years: [year], genders: [row.gender], cause: row.cause };
    const [{ cause, population, standardized }] = await data.measure(DEATHS, selection, row.age_group);
    return { cause, population, standardized, ...row };
  };
  return { ...datasets[0], data, build, figures, cell };
}

export const made = (content, mapping) => open([scratchFile('t.csv', content)], mapping);
