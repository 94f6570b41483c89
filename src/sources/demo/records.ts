// Synthetic death records with their population, for a newcomer to try. No person or district in them is real.
import { bisectRight, cross, cumsum, range, sum } from 'd3-array';
import { randomLcg, randomPoisson } from 'd3-random';
import { DAY_MS } from '../../table/dates.ts';
import { USUAL_AGES } from '../records/meanings.ts';

const YEARS = range(2014, 2025);
const SEXES = ['F', 'M'];
export const FIFTHS = ['1 most deprived', '2', '3', '4', '5 least deprived'];
const DISTRICTS = [
  'Alder',
  'Birch',
  'Cedar',
  'Elm',
  'Fir',
  'Hazel',
  'Larch',
  'Maple',
  'Oak',
  'Rowan',
  'Willow',
  'Yew',
];
const LARGEST_DISTRICT = 160_000;
const OLDEST = 104;
/** The share of a year's usual deaths that a pandemic adds among adults. */
const PANDEMIC: Record<number, number> = { 2020: 0.12, 2021: 0.1, 2022: 0.05 };

/** Each code with its weight among children, young adults, the middle-aged and the old. */
const CODES: Record<string, number[]> = {
  'I21.9': [0, 3, 12, 10],
  'I25.1': [0, 2, 9, 12],
  'I50.9': [1, 1, 2, 6],
  I64: [0, 2, 4, 7],
  'C34.9': [0, 1, 11, 5],
  'C18.9': [0, 2, 6, 4],
  'C25.9': [0, 1, 6, 3],
  'C91.0': [8, 4, 2, 1],
  'C80.9': [2, 5, 11, 7],
  'J44.9': [0, 0, 5, 6],
  'J18.9': [4, 1, 2, 5],
  'G30.9': [0, 0, 0, 7],
  F03: [0, 0, 0, 8],
  G20: [0, 0, 0, 2],
  'E11.9': [0, 2, 4, 3],
  'K70.3': [0, 6, 6, 1],
  'N18.9': [0, 1, 2, 2],
  'A41.9': [3, 1, 2, 2],
  X70: [2, 18, 3, 0],
  X42: [0, 20, 4, 0],
  'V89.2': [8, 14, 2, 0],
  W19: [1, 2, 1, 3],
  X95: [2, 6, 0, 0],
  'P07.2': [35, 0, 0, 0],
  'Q24.9': [22, 1, 0, 0],
  R99: [6, 4, 2, 1],
  R54: [0, 0, 0, 2],
};
const STAGE_STARTS = [15, 45, 75];

interface Cell {
  district: string;
  fifth: number;
  year: number;
  sex: string;
}

const cellsOf = (): Cell[] =>
  cross(cross(YEARS, DISTRICTS), cross([...FIFTHS.keys()], SEXES), ([year, district], [fifth, sex]) => ({
    year,
    district,
    fifth,
    sex,
  }));

/** The districts fall in size, and lean in turn towards the more and the less deprived. The old grow in number. */
function peopleAt({ district, fifth, year, sex }: Cell, age: number): number {
  const rank = DISTRICTS.indexOf(district);
  const share = (1 + 0.35 * Math.cos(2.4 * rank) * (2 - fifth)) / FIFTHS.length / SEXES.length;
  const surviving = Math.exp(-((age / ((sex === 'F' ? 87 : 83) + 0.12 * (year - YEARS[0]!))) ** 7));
  return (LARGEST_DISTRICT * 0.8 ** rank * share * surviving) / 80;
}

function deathRate({ fifth, year, sex }: Cell, age: number): number {
  const deprivation = (1 + 0.25 * (1 - age / 130)) ** (2 - fifth);
  const hazard = (age === 0 ? 0.0035 : age < 15 ? 0.0001 : 0.0003) + 0.000014 * Math.exp(0.102 * age);
  return hazard * deprivation * (sex === 'M' ? 1.22 : 0.82) * 0.99 ** (year - YEARS[0]!);
}

function* syntheticPopulation(): Generator<string> {
  yield 'year,district,deprivation,sex,age,population\n';
  for (const cell of cellsOf())
    for (const { label, from, to } of USUAL_AGES) {
      const people = sum(range(from, Math.min(to, OLDEST + 1)), (age) => peopleAt(cell, age));
      yield `${cell.year},${cell.district},${FIFTHS[cell.fifth]},${cell.sex},${label},${Math.round(people)}\n`;
    }
}

const isoDate = (day: number): string => new Date(day).toISOString().slice(0, 10);

/** A few records lack a sex, a district, a code or their day of birth, as real ones do. */
function* syntheticRecords(): Generator<string> {
  const random = randomLcg(0.22);
  const poisson = randomPoisson.source(random);
  const names = Object.keys(CODES);
  const weights = range(STAGE_STARTS.length + 1).map((stage) => cumsum(names, (code) => CODES[code]![stage]));
  const codeAt = (age: number): string => {
    const own = weights[bisectRight(STAGE_STARTS, age)]!;
    return names[bisectRight(own, random() * own.at(-1)!)]!;
  };
  // More die in winter.
  const dayIn = (year: number): number => {
    const share = random();
    const [start, end] = [Date.UTC(year, 0), Date.UTC(year + 1, 0)];
    const isKept = random() * 1.15 < 1 + 0.15 * Math.cos(2 * Math.PI * share);
    return isKept ? start + DAY_MS * Math.floor((share * (end - start)) / DAY_MS) : dayIn(year);
  };
  const mostly = (text: string, otherwise = ''): string => (random() < 0.002 ? otherwise : text);
  const records: string[] = [];
  for (const cell of cellsOf())
    for (const age of range(OLDEST + 1)) {
      const [usual, added] = [
        peopleAt(cell, age) * deathRate(cell, age),
        age < 30 ? 0 : (PANDEMIC[cell.year] ?? 0),
      ];
      for (let left = poisson(usual * (1 + added))(); left > 0; left--) {
        const died = dayIn(cell.year);
        const birthday = new Date(died).setUTCFullYear(cell.year - age);
        const born = isoDate(birthday - DAY_MS * (1 + Math.floor(363 * random())));
        const code = random() * (1 + added) < added ? 'U07.1' : codeAt(age);
        const cells = [
          isoDate(died),
          mostly(born, born.slice(0, 4)),
          mostly(cell.sex, 'U'),
          mostly(cell.district),
          FIFTHS[cell.fifth],
          mostly(code),
        ];
        records.push(cells.join());
      }
    }
  yield 'id,date_of_death,date_of_birth,sex,district,deprivation,underlying_cause\n';
  for (const [at, record] of records.sort().entries()) yield `${at + 1},${record}\n`;
}

/** Their names say that they are synthetic, since a figure credits its files. */
export const SYNTHETIC_FILES = {
  'synthetic-deaths.csv': syntheticRecords,
  'synthetic-population.csv': syntheticPopulation,
};
