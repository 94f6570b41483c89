import { join } from 'node:path';
import { mean, quantile } from 'd3-array';
import { type BackTest, backTestOf, DEFAULT_YEARS } from '../src/dashboard/forecast/model.ts';
import { sourceFiles } from '../src/datasets/inputs.ts';
import { loadDatasets } from '../src/datasets/load.ts';
import { ALL_AGES } from '../src/mortality/age.ts';
import { LIFE_EXPECTANCY } from '../src/mortality/metrics.ts';
import { ALL_CAUSES } from '../src/mortality/observation.ts';
import type { Workers } from '../src/pool/pool.ts';

/** The last year before the pandemic, and the last of the files. */
const ENDS = [2019, 2023];

/** Errors are in years of life expectancy, in the last year. The bands' shares are percentages of all tested years. */
type Summary = Record<
  | 'end'
  | 'countries'
  | 'declined'
  | 'medianError'
  | 'percentile90'
  | 'bias'
  | 'unchangedError'
  | 'held80'
  | 'held95',
  number
>;

function summarize(end: number, all: (BackTest | undefined)[]): Summary {
  const tests = all.filter((test): test is BackTest => test?.tested.at(-1)?.year === end);
  const errors = tests.map(({ tested }) => tested.at(-1)!.error);
  const changes = tests.map(({ tested, forecast }) => tested.at(-1)!.observed - forecast.start.value!);
  const at = (values: number[], share: number): number => Number(quantile(values, share)!.toFixed(2));
  const years = tests.flatMap(({ tested }) => tested);
  const held = (band: 'within80' | 'within95'): number =>
    Number(mean(years, (year) => 100 * Number(year[band]))!.toFixed(1));
  return {
    end,
    countries: tests.length,
    declined: all.length - tests.length,
    medianError: at(errors.map(Math.abs), 0.5),
    percentile90: at(errors.map(Math.abs), 0.9),
    bias: at(errors, 0.5),
    unchangedError: at(changes.map(Math.abs), 0.5),
    held80: held('within80'),
    held95: held('within95'),
  };
}

/** The page's own back-test, on its default span of years, for every country in Our World in Data's copy of the UN's figures. */
export async function forecastAgreement(folder: string, workers: Workers): Promise<{ backTests: Summary[] }> {
  const files = ['deaths', 'population'].map((figure) => join(folder, `owid/${figure}-by-age.csv`));
  const data = await (await loadDatasets(sourceFiles(files), { workers }))[0]!.mortality!();
  const { places, years } = data.catalog;
  const tests = ENDS.map((): (BackTest | undefined)[] => []);
  for (const { code } of places.filter(({ kind }) => kind === 'country')) {
    const rows = await data.measure(LIFE_EXPECTANCY, { places: [code], genders: ['Both'] }, ALL_AGES);
    const cells = await data.ageByYear({ country_code: code, gender: 'Both', cause: ALL_CAUSES }, years);
    for (const [index, end] of ENDS.entries()) {
      const observed = rows.filter(({ year }) => year > end - DEFAULT_YEARS && year <= end);
      tests[index]!.push(backTestOf({ cells, gender: 'Both', observed }, end));
    }
  }
  return { backTests: ENDS.map((end, index) => summarize(end, tests[index]!)) };
}
