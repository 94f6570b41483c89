// Graunt's gap by cause beside box 4.3 of Preston, Heuveline and Guillot, and its gap for US males from 2019 to 2020.
// Differences are the largest, in years.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { sum } from 'd3-array';
import { arriagaByCause, type CauseTable } from '../src/demography/arriaga-causes.ts';
import { type LifeTable, lifeTable, RADIX } from '../src/demography/life-table.ts';
import { endOf, PER } from '../src/demography/schedule.ts';

type Row = Record<string, number>;

const TEXTBOOK_CAUSES = ['CD', 'NCD', 'Injuries'];

const rounded = (value: number): number => Number(value.toFixed(3));
const read = (...path: string[]): Row[] =>
  parse<Row>(readFileSync(join(...path)), { columns: true, cast: true });

const sideOf = (ages: number[], rates: number[], causes: number[][]): CauseTable => ({
  table: lifeTable({ ages, rates }, 'Male'),
  rates,
  causes,
});

/** With one hazard all through each group. Graunt's own table puts most deaths under 5 in the first year. */
function constantHazardTable(ages: number[], rates: number[]): LifeTable {
  const qx = rates.map((rate, index) => -Math.expm1((-rate / PER) * (endOf(ages, index) - ages[index]!)));
  const lx = qx.map((_, index) => qx.slice(0, index).reduce((alive, q) => alive * (1 - q), RADIX));
  const Lx = lx.map((alive, index) => (alive * qx[index]! * PER) / rates[index]!);
  return { ages, ax: [], qx, lx, Lx, ex: lx.map((alive, index) => sum(Lx.slice(index)) / alive) };
}

function textbook(folder: string): Record<string, number> {
  const [input, answer] = ['', '-answer'].map((end) =>
    read(folder, 'reference', `preston-india-china-1990${end}.csv`),
  );
  const [india, china] = ['India', 'China'].map((place) =>
    sideOf(
      input!.map(({ Age }) => Number.parseInt(String(Age), 10)),
      input!.map((row) => row[`${place}_nmx`]! * PER),
      TEXTBOOK_CAUSES.map((cause) =>
        input!.map((row) => row[`${place}_nmx`]! * row[`${place}_${cause}`]! * PER),
      ),
    ),
  );
  const ages = arriagaByCause(india!, china!);
  const [plainIndia, plainChina] = [india!, china!].map((side) => ({
    ...side,
    table: constantHazardTable(side.table.ages, side.rates),
  }));
  const differences = (found: typeof ages): number[] =>
    found.flatMap(({ byCause }, age) =>
      byCause.map((years, cause) => Math.abs(years - answer![age]![TEXTBOOK_CAUSES[cause]!]!)),
    );
  return {
    cells: differences(ages).length,
    largest: rounded(Math.max(...differences(arriagaByCause(plainIndia!, plainChina!)))),
    largestOnOwnTables: rounded(Math.max(...differences(ages))),
    largestOnOwnTablesFromFive: rounded(Math.max(...differences(ages).slice(TEXTBOOK_CAUSES.length))),
    gap: rounded(sum(ages, ({ years }) => years)),
    publishedGap: answer!.at(-1)!.All!,
  };
}

function unitedStates(folder: string): Record<string, number> {
  const males = read(folder, 'causes', 'us-rates-by-cause.csv').filter(({ sex }) => String(sex) === 'Male');
  const names = [...new Set(males.map(({ cause }) => cause))];
  const [before, after] = [2019, 2020].map((year) => {
    const causes = names.map((name) =>
      males.filter((row) => row.year === year && row.cause === name).map((row) => row.rate_per_person! * PER),
    );
    const ages = [...causes[0]!.keys()];
    return sideOf(
      ages,
      ages.map((age) => sum(causes, (rates) => rates[age])),
      causes,
    );
  });
  const ages = arriagaByCause(before!, after!);
  const partOf = (start: string): number =>
    rounded(sum(ages, ({ byCause }) => byCause[names.findIndex((name) => String(name).startsWith(start))]));
  return {
    gap: rounded(sum(ages, ({ years }) => years)),
    specialCodes: partOf('Special codes'),
    externalCauses: partOf('External causes'),
  };
}

export const causeAgreement = (folder: string) => ({
  textbook: textbook(folder),
  unitedStates: unitedStates(folder),
});
