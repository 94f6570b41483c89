import { range, rollup, sum } from 'd3-array';
import { randomLcg, randomPoisson } from 'd3-random';
import { periodsIn } from '../../mortality/period.ts';
import type { Cell } from '../../table/table.ts';
import { SHOCK_YEAR, YEARLY_PLACES, type YearlyRow, yearlyRows } from './yearly.ts';

const FIRST_YEAR = 2015;
const WEEKS_IN_YEAR = 365.2425 / 7;
const WEEKLY = 'ARG AUS CAN CHL DEU ESP FRA GBR ITA NOR POL SWE USA'.split(' ');
const SOUTHERN = 'ARG AUS BRA CHL NZL PER'.split(' ');
/** As in real collections, one country stops reporting early. */
const STOPS_EARLY = { code: 'TUN', lastYear: 2020 };

/** How far winter lifts the deaths of each group. */
const GROUPS = [
  { label: '0-64 years', from: 0, season: 0.03 },
  { label: '65-79 years', from: 65, season: 0.08 },
  { label: '80+ years', from: 80, season: 0.13 },
];

/** When in the year of the shock its waves peak, and their height over an ordinary week. */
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
export function periodRows(seed = 1662): Cell[][] {
  const random = randomLcg(seed);
  const poisson = randomPoisson.source(random);
  const cells = rollup(
    yearlyRows(seed).filter(({ year }) => year >= FIRST_YEAR),
    (rows: YearlyRow[]) => ({
      deaths: sum(rows, (row) => row.deaths),
      people: sum(rows, (row) => row.people),
    }),
    ({ place }) => place,
    ({ year }) => year,
    ({ sex, band }) => `${sex} ${GROUPS.findLastIndex(({ from }) => from <= band.from)}`,
  );
  return YEARLY_PLACES.flatMap((place) => {
    const { code, name } = place;
    const [unit, waves] = [WEEKLY.includes(code) ? 'week' : 'month', inventWaves(random)] as const;
    const coldest = SOUTHERN.includes(code) ? 0.55 : 0.05;
    const years = [...cells.get(place)!].filter(
      ([year]) => code !== STOPS_EARLY.code || year <= STOPS_EARLY.lastYear,
    );
    return years.flatMap(([year, groups]) => {
      const [count, winter] = [periodsIn(year, unit), 0.7 + 0.6 * random()];
      const times = range(count).map((index) => (index + 0.5) / count);
      const length = unit === 'week' ? count / WEEKS_IN_YEAR : 1;
      return [...groups].flatMap(([key, { deaths, people }]) => {
        const [sex, group] = key.split(' ');
        const { label, season } = GROUPS[Number(group)]!;
        const weights = times.map(
          (time) =>
            1 +
            season * winter * Math.cos(2 * Math.PI * (time - coldest)) +
            (year === SHOCK_YEAR ? waves(time) : 0),
        );
        const perWeight = (deaths * length) / sum(weights);
        return weights.map((weight, index): Cell[] => [
          ...[code, name, year, index + 1, `${unit}ly`],
          ...[sex!, label, poisson(weight * perWeight)(), people],
        ]);
      });
    });
  });
}
