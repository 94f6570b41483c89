// What a cell of the surface can show, and how each is worked out from rates by age and year.

import { pairs } from 'd3-array';
import type { HeatMap } from '../../charts/figure.ts';
import type { AgeGroup } from '../../mortality/age.ts';
import type { AgeByYear } from '../../mortality/age-by-year.ts';
import type { Catalog } from '../../mortality/catalog.ts';
import type { Gender } from '../../mortality/gender.ts';
import { singleYears } from '../../mortality/spans.ts';
import type { Context } from '../context.ts';

export interface SurfaceCell {
  value: number | null;
  /** A rate behind it is zero. */
  zero: boolean;
  /** A rate behind it has too few deaths to show. */
  isWithheld?: boolean;
  /** The fewest deaths behind any of the cell's rates. NaN means that they are unknown. */
  deaths: number;
}

export interface Surface {
  ages: AgeGroup[];
  /** A change runs from `previous` to `year`. */
  columns: { year: number; previous?: number; cells: SurfaceCell[] }[];
}

export interface SurfaceView {
  name: string;
  noun: string;
  subtitle: string;
  /** It heads the scale, and explains the table. */
  valuesAre: string;
  style: Pick<HeatMap, 'scale' | 'zeroLabel' | 'unit'> & { decimals: number };
  /** What the data set has too little of for this view. */
  lacking?(catalog: Catalog): string | false;
  read(context: Context, place: string, gender: Gender): Promise<Surface>;
}

interface Rates {
  year: number;
  rate: Float64Array | number[];
  deaths: Float64Array | number[];
  isWithheld?: boolean[];
}

/** A place need not have every year of its data set. */
const yearsWithRates = ({ years, rate, deaths, isWithheld }: AgeByYear): Rates[] =>
  years
    .map((year, at) => ({ year, rate: rate[at]!, deaths: deaths[at]!, isWithheld: isWithheld?.[at] }))
    .filter((year) => year.rate.some((value) => value >= 0) || year.isWithheld?.includes(true));

/** A zero on either side gives no value: keeping the falls to zero but not the rises from it would tilt the picture. */
function compareRates(top: Rates, bottom: Rates, express: (ratio: number) => number): SurfaceCell[] {
  return [...top.rate].map((above, age) => {
    const lesser = Math.min(above, bottom.rate[age]!);
    return {
      value: lesser > 0 ? express(above / bottom.rate[age]!) : null,
      zero: lesser === 0,
      isWithheld: top.isWithheld?.[age] || bottom.isWithheld?.[age],
      deaths: Math.min(top.deaths[age]!, bottom.deaths[age]!),
    };
  });
}

const rate: SurfaceView = {
  name: 'Death rate',
  noun: 'Death rate',
  subtitle: 'A year of crisis is an upright stripe, and a generation runs along a diagonal',
  valuesAre: 'Deaths per 100,000 person-years',
  style: {
    scale: 'log',
    zeroLabel: 'Rate of zero',
    unit: 'per 100,000',
    decimals: 1,
  },
  async read({ ageByYear }, place, gender) {
    const table = await ageByYear(place, gender);
    const columns = yearsWithRates(table).map(({ year, rate, deaths, isWithheld }) => ({
      year,
      cells: table.ages.map((_, age) => ({
        value: rate[age]! >= 0 ? rate[age]! : null,
        zero: rate[age] === 0,
        isWithheld: isWithheld?.[age],
        deaths: deaths[age]!,
      })),
    }));
    return { ages: table.ages, columns };
  },
};

const change: SurfaceView = {
  name: 'Yearly change',
  noun: 'Yearly change in the death rate',
  subtitle: 'Blue where the rate at an age fell, and red where it rose',
  valuesAre: 'Change, per cent a year',
  style: {
    scale: 'change',
    zeroLabel: 'Zero in either year',
    unit: 'per cent a year',
    decimals: 1,
  },
  lacking: ({ years }) => years.length < 2 && 'only one year, and a change needs two',
  async read({ ageByYear, catalog, years }, place, gender) {
    const before = singleYears(catalog, catalog.years)
      .filter((year) => year < years[0]!)
      .slice(-1);
    const table = await ageByYear(place, gender, [...before, ...years]);
    const columns = pairs(yearsWithRates(table), (earlier, later) => ({
      year: later.year,
      previous: earlier.year,
      cells: compareRates(later, earlier, (ratio) => 100 * (ratio ** (1 / (later.year - earlier.year)) - 1)),
    }));
    return { ages: table.ages, columns };
  },
};

const sexRatio: SurfaceView = {
  name: 'Males over females',
  noun: 'Ratio of male to female death rates',
  subtitle: 'Red where males die at the higher rate, and blue where females do',
  valuesAre: 'Male rate ÷ female rate',
  style: {
    scale: 'ratio',
    zeroLabel: 'Zero for either sex',
    unit: 'times the female rate',
    decimals: 2,
  },
  lacking: ({ genders }) =>
    !(genders.includes('Male') && genders.includes('Female')) && 'no separate figures for males and females',
  async read({ ageByYear }, place) {
    const [male, female] = await Promise.all([ageByYear(place, 'Male'), ageByYear(place, 'Female')]);
    // The sexes need not have the same age groups.
    const positions = male.ages.map(({ label }) => female.ages.findIndex((age) => age.label === label));
    const columns = yearsWithRates(male).map((males) => {
      const { year } = males;
      const [rate, deaths] = [female.rate, female.deaths].map((figures) => {
        const byAge = figures[female.years.indexOf(year)];
        return positions.map((age) => byAge?.[age] ?? Number.NaN);
      });
      const isWithheld = positions.map((age) =>
        Boolean(female.isWithheld?.[female.years.indexOf(year)]?.[age]),
      );
      return {
        year,
        cells: compareRates(males, { year, rate: rate!, deaths: deaths!, isWithheld }, (ratio) => ratio),
      };
    });
    return { ages: male.ages, columns };
  },
};

export const SURFACE_VIEWS = { rate, change, sex_ratio: sexRatio };
