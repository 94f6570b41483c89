// The JSON of /excessMap beside the table of Karlinsky and Kobak (eLife, 2021), on the figures that they had.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { figureJson } from '../src/charts/export.ts';
import { excessMap } from '../src/dashboard/excess/map-page.ts';
import { sourceFiles } from '../src/datasets/inputs.ts';
import { loadDatasets } from '../src/datasets/load.ts';
import type { Workers } from '../src/pool/pool.ts';

/** The paper takes a war's deaths off the first two, and a heat wave's off the rest. */
const ADJUSTED = ['Armenia', 'Azerbaijan', 'Belgium', 'France', 'Germany', 'Luxembourg', 'Netherlands'];

interface MapRow {
  country_name: string;
  excess: number;
  excess_sd: number;
  last_day: string;
}

export interface ExcessAgreement {
  adjusted: number;
  /** The copy of the input ends before the paper's date. */
  uncovered: string[];
  compared: number;
  /** Within one death, in both the total and its deviation. */
  agreeing: number;
  /** How many deaths ours lie from the paper's. */
  others: { name: string; total: number; deviation: number }[];
}

const apart = (difference: number): number => Math.round(Math.abs(difference));

export async function excessAgreement(folder: string, workers: Workers): Promise<ExcessAgreement> {
  const input = sourceFiles([join(folder, 'weekly/world-mortality-2021-07.csv')]);
  const data = await (await loadDatasets(input, { workers }))[0]!.mortality!();
  const table = parse<Record<string, string>>(
    readFileSync(join(folder, 'reference/excess-deaths-2021.csv')),
    {
      columns: true,
    },
  );
  const found: ExcessAgreement = {
    adjusted: ADJUSTED.length,
    uncovered: [],
    compared: 0,
    agreeing: 0,
    others: [],
  };
  for (const published of table.filter((row) => !ADJUSTED.includes(row.Country!))) {
    const [name, to] = [published.Country!, published['Data until']!];
    const params = new URLSearchParams({ baseline: 'held', from: '2020-03-01', to });
    const { figures } = await excessMap.read(data, params, {}).build();
    const { rows }: { rows: MapRow[] } = JSON.parse([...figureJson(figures[0]!)].join(''));
    const ours = rows.find((row) => row.country_name.startsWith(name));
    if (ours?.last_day !== to) {
      found.uncovered.push(name);
      continue;
    }
    const total = ours.excess - Number(published['Excess deaths']);
    const deviation = ours.excess_sd - Number(published['Excess deaths std']);
    found.compared++;
    if (Math.abs(total) <= 1 && Math.abs(deviation) <= 1) found.agreeing++;
    else found.others.push({ name, total: apart(total), deviation: apart(deviation) });
  }
  return found;
}
