import { type AgeGroup, ALL_AGES } from './age.ts';
import type { Sum } from './flags.ts';
import { GENDERS } from './gender.ts';
import { UNKNOWN } from './observation.ts';
import { finestTiling } from './tiling.ts';

/** A sex is its position here. */
export const SEXES: string[] = [...GENDERS, UNKNOWN];

/** Age groups in order, with their positions on the axis. Many schedules share one, so nothing may change it. */
interface Tiling {
  positions: number[];
  bands: AgeGroup[];
}

/** The age groups of a data set. An age is its position among them, and the one after the last is the unknown age. */
export class AgeAxis {
  readonly unknown: number;
  /** -1 where the data set can have no total. */
  readonly allAges: number;
  /** The ages that may be added up from others: all ages, and the range asked for, which some years may have as a group. */
  readonly totals: number[];
  readonly groups: AgeGroup[];
  private readonly ownCount: number;
  private readonly tilings = new Map<string, Tiling>();
  /** Which ages the latest tiling was made from. */
  private readonly present: Uint8Array;
  private latest: Tiling = { positions: [], bands: [] };

  constructor(own: AgeGroup[], range?: AgeGroup) {
    this.ownCount = own.length;
    this.groups = range && !own.some(({ label }) => label === range.label) ? [...own, range] : own;
    this.unknown = this.groups.length;
    this.present = new Uint8Array(this.unknown);
    this.allAges = this.indexOf(ALL_AGES);
    this.totals = [...new Set([this.allAges, range ? this.indexOf(range.label) : -1])].filter(
      (age) => age >= 0,
    );
  }

  indexOf(label: string): number {
    return label === UNKNOWN ? this.unknown : this.groups.findIndex((group) => group.label === label);
  }

  /** The finest set of the ages that `has` accepts in which none overlap. Most schedules have the same one. */
  tiling(has: (age: number) => boolean): Tiling {
    const { present, tilings, groups, allAges, ownCount } = this;
    let changed = false;
    for (let age = 0; age < present.length; age++) {
      const now = Number(age !== allAges && age < ownCount && has(age));
      changed ||= present[age] !== now;
      present[age] = now;
    }
    if (!changed) return this.latest;
    const key = Buffer.from(present.buffer).toString('latin1');
    if (!tilings.has(key)) {
      const bands = finestTiling(groups.filter((_, age) => present[age]));
      tilings.set(key, { bands, positions: bands.map((band) => groups.indexOf(band)) });
    }
    this.latest = tilings.get(key)!;
    return this.latest;
  }
}

/** The cells of one cause, place and year: a slot for each sex and age. NaN is missing. */
export class Grid {
  readonly deaths: Float64Array;
  readonly rate: Float64Array;
  /** The file's own, or else derived from deaths and rate. */
  readonly population: Float64Array;
  /** The row of the cells that fills a slot, or -1. */
  readonly row: Int32Array;
  /** How each total that the file lacks was made. */
  readonly derived: (Sum | undefined)[];

  constructor(readonly axis: AgeAxis) {
    const size = SEXES.length * (axis.unknown + 1);
    const values = new Float64Array(3 * size).fill(Number.NaN);
    this.deaths = values.subarray(0, size);
    this.rate = values.subarray(size, 2 * size);
    this.population = values.subarray(2 * size);
    this.row = new Int32Array(size).fill(-1);
    this.derived = new Array(size);
  }

  slot(sex: number, age: number): number {
    return sex * (this.axis.unknown + 1) + age;
  }

  hasFigures(slot: number): boolean {
    return this.hasDeaths(slot) || !Number.isNaN(this.rate[slot]);
  }

  hasDeaths(slot: number): boolean {
    return !Number.isNaN(this.deaths[slot]);
  }
}
