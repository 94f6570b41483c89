import { range, rollup, sum } from 'd3-array';
import { randomLcg, randomPoisson } from 'd3-random';
import { periodsIn } from '../../mortality/period.ts';
import type { Cell, Table } from '../../table/table.ts';
import { SHOCK_YEAR, type YearlyRow, yearlyRows } from './yearly.ts';

const FIRST_YEAR = 2015;
const WEEKS_IN_YEAR = 365.2425 / 7;
const WEEKLY = 'ARG AUS CAN CHL DEU ESP FRA GBR ITA NOR POL SWE USA'.split(' ');
const SOUTHERN = 'ARG AUS BRA CHL NZL PER'.split(' ');
/** As in real collections, one country stops reporting early. */
const STOPS_EARLY = { code: 'TUN', lastYear: 2020 };

/** Winter lifts the deaths of each age group by its own amount. */
const GROUPS = [
  { label: '0-64 years', from: 0, season: 0.03 },
  { label: '65-79 years', from: 65, season: 0.08 },
  { label: '80+ years', from: 80, season: 0.13 },
];

/** Invents when the waves of the shock year peak, and how high they stand over an ordinary week. */
function inventWaves(random: () => number): (time: number) => number {
  const spring = random();
  const waves = [
    { peak: 0.26 + 0.08 * random(), width: 0.04, height: 0.2 + 0.7 * spring },
    { peak: 0.8 + 0.08 * random(), width: 0.06, height: 0.6 - 0.45 * spring },
  ];
  return (time) =>
    sum(waves, ({ peak, width, height }) => height * Math.exp(-(((time - peak) / width) ** 2) / 2));
}

/** The yearly set's deaths, spread over weeks or months. Each row is a place, year, period, unit, sex, age, count and population. */
export function periodRows(yearly: Table): Cell[][] {
  const random = randomLcg(1662);
  const poisson = randomPoisson.source(random);
  const cells = rollup(
    yearlyRows(
      yearly,
      ({ code }, year) => year >= FIRST_YEAR && (code !== STOPS_EARLY.code || year <= STOPS_EARLY.lastYear),
    ),
    (rows: YearlyRow[]) => ({
      deaths: sum(rows, (row) => row.deaths),
      people: sum(rows, (row) => row.people),
    }),
    ({ place }) => place,
    ({ year }) => year,
    ({ sex, band }) => `${sex} ${GROUPS.findLastIndex(({ from }) => from <= band.from)}`,
  );
  const rows: Cell[][] = [];
  for (const [{ code, name }, years] of cells) {
    const [unit, waves] = [WEEKLY.includes(code) ? 'week' : 'month', inventWaves(random)] as const;
    const [coldest, unitName] = [SOUTHERN.includes(code) ? 0.55 : 0.05, `${unit}ly`];
    for (const [year, groups] of years) {
      const [count, severity] = [periodsIn(unit, year), 0.7 + 0.6 * random()];
      const times = range(count).map((index) => (index + 0.5) / count);
      const winter = times.map((time) => severity * Math.cos(2 * Math.PI * (time - coldest)));
      const shock = times.map((time) => (year === SHOCK_YEAR ? waves(time) : 0));
      for (const [key, { deaths, people }] of groups) {
        const [sex, group] = key.split(' ');
        const { label, season } = GROUPS[Number(group)]!;
        const weights = winter.map((cold, index) => 1 + season * cold + shock[index]!);
        const perWeight = (deaths * (unit === 'week' ? count / WEEKS_IN_YEAR : 1)) / sum(weights);
        for (const [index, weight] of weights.entries())
          rows.push([
            code,
            name,
            year,
            index + 1,
            unitName,
            sex!,
            label,
            poisson(weight * perWeight)(),
            people,
          ]);
      }
    }
  }
  return rows;
}
