import { numbers } from '../demography/schedule.ts';
import { fillPopulations } from './fill-populations.ts';
import type { Sum } from './flags.ts';
import { type Grid, SEXES } from './grid.ts';
import { combinedRate, UNKNOWN } from './observation.ts';
import { covers, isWithin } from './tiling.ts';

const [BOTH, MALE, FEMALE, NO_SEX] = ['Both', 'Male', 'Female', UNKNOWN].map((sex) => SEXES.indexOf(sex)) as [
  number,
  number,
  number,
  number,
];

/** So few people are this old that a group with no deaths, whose population is unknown, can count as empty. */
const NEGLIGIBLE_FROM = 100;
/** A row with this share of the others' population gives theirs, roughly, and not its own. */
const REPEATS_EVERYONE = 0.9;

/** Adds the totals that a file lacks to a grid, each from a complete set of parts that do not overlap. */
export class Totals {
  private readonly hasUnknownSex: boolean;

  /** One cause often has no deaths at an age to tell its population, which `allCauses` then gives. */
  constructor(
    private readonly grid: Grid,
    private readonly allCauses?: Grid,
  ) {
    this.hasUnknownSex = grid.row.subarray(grid.slot(NO_SEX, 0)).some((row) => row >= 0);
  }

  derive(): void {
    const { grid } = this;
    const { totals, unknown } = grid.axis;
    // A file's own figures for both sexes come first, since a publisher may round them apart.
    for (const whole of totals) for (const sex of [MALE, FEMALE, BOTH]) this.addUpAges(sex, whole);
    for (let age = 0; age < unknown; age++) {
      const [both, male, female] = [grid.slot(BOTH, age), grid.slot(MALE, age), grid.slot(FEMALE, age)];
      if (grid.hasFigures(both) || !grid.hasDeaths(male) || !grid.hasDeaths(female)) continue;
      const [ofMales, ofFemales] = [grid.derived[male], grid.derived[female]];
      const people = [this.peopleIn(male), this.peopleIn(female)];
      this.addUp(both, [male, female], people, this.ofUnknownSex(age), {
        of: ofMales || ofFemales ? 'ages and sexes' : 'sexes',
        isFilledIn: Boolean(ofMales?.isFilledIn || ofFemales?.isFilledIn),
        unpeopled: ofMales?.unpeopled ?? ofFemales?.unpeopled,
      });
    }
    for (const whole of totals) this.addUpAges(BOTH, whole);
  }

  private addUpAges(sex: number, whole: number): void {
    const { grid } = this;
    const { axis } = grid;
    const [total, span] = [grid.slot(sex, whole), axis.groups[whole]!];
    if (grid.hasFigures(total)) return;
    const { positions, bands } = axis.tiling(
      (age) => grid.hasDeaths(grid.slot(sex, age)) && isWithin(axis.groups[age]!, span),
    );
    if (!covers(bands, span)) return;
    const parts = positions.map((age) => grid.slot(sex, age));
    const people = numbers(parts.length);
    for (let index = 0; index < parts.length; index++) people[index] = this.peopleIn(parts[index]!);
    const filled =
      people.includes(Number.NaN) &&
      fillPopulations(
        bands,
        parts.map((part) => grid.deaths[part]!),
        people,
      );
    const lacking =
      people.includes(Number.NaN) && people.some(Boolean)
        ? bands.filter((_, at) => Number.isNaN(people[at]) && grid.deaths[parts[at]!])
        : [];
    const unpeopled = lacking[0] && { from: lacking[0].from, to: lacking.at(-1)!.to };
    const unrecorded = whole === axis.allAges ? this.ofUnknownAge(sex) : [];
    this.addUp(total, parts, filled || people, unrecorded, {
      of: 'ages',
      isFilledIn: Boolean(filled),
      unpeopled,
    });
  }

  private peopleIn(part: number): number {
    const { deaths, axis } = this.grid;
    const empty = deaths[part] === 0 && axis.groups[part % (axis.unknown + 1)]!.from >= NEGLIGIBLE_FROM;
    return empty ? this.populationOf(part) || 0 : this.populationOf(part);
  }

  /** `unrecorded` are of unknown age or sex. Most have no population, and some repeat everyone's. */
  private addUp(total: number, parts: number[], people: number[], unrecorded: number[], how: Sum): void {
    const { grid } = this;
    let [deaths, population, known, highestRate] = [0, 0, 0, -1];
    for (let index = 0; index < parts.length; index++) {
      const part = parts[index]!;
      deaths += grid.deaths[part]!;
      population += people[index]!;
      known += people[index] || 0;
      if (grid.rate[part]! > highestRate) highestRate = grid.rate[part]!;
    }
    for (const part of unrecorded) {
      deaths += grid.deaths[part]!;
      if (this.populationOf(part) < REPEATS_EVERYONE * known) population += this.populationOf(part);
    }
    grid.deaths[total] = deaths;
    grid.population[total] = population;
    grid.rate[total] = combinedRate(deaths, population, highestRate);
    grid.derived[total] = how;
  }

  private populationOf(slot: number): number {
    const { grid, allCauses } = this;
    const own = grid.population[slot]!;
    const takesAllCauses =
      allCauses && Number.isNaN(own) && !grid.derived[slot] && !Number.isNaN(grid.rate[slot]);
    return takesAllCauses ? allCauses.population[slot]! : own;
  }

  private ofUnknownAge(sex: number): number[] {
    const { grid } = this;
    const withDeaths = (sexes: number[]): number[] =>
      sexes.map((one) => grid.slot(one, grid.axis.unknown)).filter((slot) => grid.hasDeaths(slot));
    const own = withDeaths([sex]);
    return own.length === 0 && sex === BOTH ? withDeaths([MALE, FEMALE, NO_SEX]) : own;
  }

  /** Files list these only at the ages that have any, so they need no complete set. */
  private ofUnknownSex(whole: number): number[] {
    if (!this.hasUnknownSex) return [];
    const { grid } = this;
    const { axis } = grid;
    if (grid.hasDeaths(grid.slot(NO_SEX, whole))) return [grid.slot(NO_SEX, whole)];
    const { positions: ages } = axis.tiling((age) => {
      const slot = grid.slot(NO_SEX, age);
      const listed = grid.hasDeaths(slot) && Boolean(grid.deaths[slot] || this.populationOf(slot));
      return listed && isWithin(axis.groups[age]!, axis.groups[whole]!);
    });
    return [
      ...ages.map((age) => grid.slot(NO_SEX, age)),
      ...(whole === axis.allAges ? this.ofUnknownAge(NO_SEX) : []),
    ];
  }
}
