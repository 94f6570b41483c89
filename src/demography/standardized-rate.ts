import { endOf, PER, type RateSchedule } from './schedule.ts';
import { STANDARD_STEP as STEP } from './standard-populations.ts';

/** The ages at which both the schedule and the standard start a group. */
export const sharedAges = (ages: number[], standard: number[]): number[] =>
  ages.filter((age) => age % STEP === 0 && age < STEP * standard.length);

/** The person-years that the rates themselves imply, for one person who enters the group at `start`. */
function stationaryWeights({ ages, rates, end: last }: RateSchedule, start: number, end: number): number[] {
  const weights: number[] = [];
  let alive = 1;
  for (let index = start; index < end; index++) {
    const [rate, width] = [rates[index]!, endOf(ages, index, last) - ages[index]!];
    const dying = rate === 0 ? 0 : -alive * Math.expm1((-rate / PER) * width);
    weights.push(rate === 0 ? alive * (Number.isFinite(width) ? width : 0) : (dying * PER) / rate);
    alive -= dying;
  }
  return weights;
}

function weightedMean(values: number[], start: number, weights: number[]): number {
  let [weighted, total] = [0, 0];
  for (let index = 0; index < weights.length; index++) {
    weighted += values[start + index]! * weights[index]!;
    total += weights[index]!;
  }
  return weighted / total;
}

function standardWeight(standard: number[], from: number, to: number): number {
  let weight = 0;
  for (let index = from / STEP; index < Math.min(to / STEP, standard.length); index++)
    weight += standard[index]!;
  return weight;
}

export interface Standardized {
  rate: number;
  /** The sampling variance of the rate, or NaN without the deaths. */
  variance: number;
  deaths: number;
  /** Some groups were merged by the person-years that their rates imply, for want of their populations. */
  approximate: boolean;
}

/**
 * The direct method (Breslow and Day 1987). Groups narrower than the standard's are merged by population, and wider
 * ones take the summed weight. For a range of ages, the weights within it are scaled to add up to 1.
 */
export function standardizedRate(
  schedule: RateSchedule,
  { deaths, population }: Record<'deaths' | 'population', number[]>,
  standard: number[],
  /** One cause needs the rates of all causes too, since its population thins by those. */
  allCauseRates = schedule.rates,
): Standardized {
  const { ages, rates } = schedule;
  const shared = sharedAges(ages, standard);
  let approximate = false;
  let [weighted, variance, total, allDeaths] = [0, 0, 0, 0];
  for (let group = 0, start = 0, end = 0; group < shared.length; group++, start = end) {
    const to = endOf(shared, group, schedule.end);
    let died = 0;
    while (end < ages.length && ages[end]! < to) died += deaths[end++]!;
    let rate = rates[start]!;
    if (end - start > 1) {
      const people = population.slice(start, end);
      const populated = !people.includes(Number.NaN) && people.some(Boolean);
      approximate ||= !populated;
      const weights = populated
        ? people
        : stationaryWeights({ ...schedule, rates: allCauseRates }, start, end);
      rate = weightedMean(rates, start, weights);
    }
    const weight = standardWeight(standard, shared[group]!, to);
    weighted += rate * weight;
    total += weight;
    allDeaths += died;
    if (died !== 0) variance += (rate * weight) ** 2 / died;
  }
  return { rate: weighted / total, variance: variance / total ** 2, deaths: allDeaths, approximate };
}
