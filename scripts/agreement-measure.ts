import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { greatest, groups, quantile } from 'd3-array';
import { sourceFiles } from '../src/datasets/inputs.ts';
import { loadDatasets } from '../src/datasets/load.ts';
import { lifeTable } from '../src/demography/life-table.ts';
import { PER } from '../src/demography/schedule.ts';
import { ALL_AGES, parseAge } from '../src/mortality/age.ts';
import { codeOfM49 } from '../src/mortality/countries.ts';
import { hasFlag } from '../src/mortality/flags.ts';
import { LIFE_EXPECTANCY } from '../src/mortality/metrics.ts';
import type { Workers } from '../src/pool/pool.ts';

interface Difference {
  name: string;
  years: number;
}

async function differencesFromIhme(folder: string, workers: Workers): Promise<Difference[]> {
  const [main] = await loadDatasets(sourceFiles([join(folder, 'mortality/mortality_age.csv')]), { workers });
  const data = await main!.mortality!();
  const ours = await data.measure(LIFE_EXPECTANCY, { genders: data.catalog.genders }, ALL_AGES);
  const byCase = new Map(ours.map((row) => [[row.country_code, row.year, row.gender].join(), row]));
  const published = parse<Record<string, string>>(
    readFileSync(join(folder, 'reference/gbd-2010-life-expectancy.csv'), 'latin1'),
    { columns: true },
  );
  return published
    .filter(({ age_name }) => age_name === '0-1 years')
    .map(({ iso3, year, sex_name, le }) => {
      const row = byCase.get([iso3, year, sex_name].join())!;
      // A case that Graunt declines counts as wholly wrong.
      return {
        name: `${row.country_name}, ${year}, ${sex_name}`,
        years: Math.abs((row.value ?? 0) - Number(le)),
      };
    });
}

function differencesFromHmd(folder: string): Difference[] {
  const lines = readFileSync(join(folder, 'reference/hmd-usa-fltper_5x1.txt'), 'utf8')
    .trim()
    .split('\n')
    .slice(3);
  return groups(
    lines.map((line) => line.trim().split(/\s+/)),
    ([year]) => year!,
  ).map(([name, rows]) => {
    const schedule = {
      ages: rows.map(([, age]) => parseAge(age!)!.from),
      rates: rows.map(([, , mx]) => Number(mx) * PER),
    };
    const table = lifeTable(schedule, 'Female');
    return { name, years: Math.abs(table.ex[0]! - Number(rows[0]!.at(-1))) };
  });
}

/** Every country and year in Our World in Data's five-year groups. A case that Graunt declines is left out, and counted. */
export async function agreementWithUn(folder: string, workers: Workers): Promise<UnSummary> {
  const files = ['deaths', 'population'].map((figure) => join(folder, `owid/${figure}-by-age.csv`));
  const data = await (await loadDatasets(sourceFiles(files), { workers }))[0]!.mortality!();
  const reference = parse<Record<string, string>>(
    readFileSync(join(folder, 'reference/wpp-2024-life-expectancy.txt')),
    { columns: true, delimiter: '\t' },
  );
  const published = new Map(reference.map((row) => [codeOfM49(Number(row.country_code)), row]));
  const rows = (await data.measure(LIFE_EXPECTANCY, { genders: ['Both'] }, ALL_AGES)).filter(
    ({ country_code }) => published.has(country_code),
  );
  const given = rows.filter((row) => row.value !== null);
  const differences = (chosen: typeof rows): Difference[] =>
    chosen.map(({ country_code, country_name, year, value }) => ({
      name: `${country_name}, ${year}`,
      years: Math.abs(value! - Number(published.get(country_code)![year])),
    }));
  return {
    ...summarize(differences(given)),
    declined: rows.length - given.length,
    unrounded: summarize(differences(given.filter((row) => !hasFlag(row, 'rounded')))),
  };
}

type UnSummary = Summary & { declined: number; unrounded: Summary };
type Summary = Record<'cases' | 'median' | 'percentile95' | 'largest', number> & { largestCase: string };

function summarize(differences: Difference[]): Summary {
  const at = (share: number): number =>
    Number(quantile(differences, share, ({ years }) => years)!.toFixed(3));
  return {
    cases: differences.length,
    median: at(0.5),
    percentile95: at(0.95),
    largest: at(1),
    largestCase: greatest(differences, ({ years }) => years)!.name,
  };
}

/** Absolute differences in life expectancy at birth, in years. */
export async function measureAgreement(
  folder: string,
  workers: Workers,
): Promise<{ ihme: Summary; hmd: Summary; un: UnSummary }> {
  return {
    ihme: summarize(await differencesFromIhme(folder, workers)),
    hmd: summarize(differencesFromHmd(folder)),
    un: await agreementWithUn(folder, workers),
  };
}
