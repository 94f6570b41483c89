// What a metric is. The entries are in metrics.ts, and pages know a metric only by what its entry says.
import type { StandardName } from '../demography/standard-populations.ts';
import { type AgeBand, ALL_AGES } from './age.ts';
import type { Catalog } from './catalog.ts';
import type { Flag } from './flags.ts';
import type { Choices, CohortByAge } from './measures/cohort-by-age.ts';
import type { Measured, Observation, RatioTerms, Value } from './observation.ts';

/** Something that a data set must have. */
export interface Need {
  /** It ends the sentence "This data set has …". */
  lacking: string;
  isMet(catalog: Catalog): boolean;
}

/** What a metric's wording can depend on. */
interface MetricChoice {
  age_group: string;
  standard?: StandardName;
  /** The reference place, as a sentence names it. */
  referenceName?: string;
}

export interface Metric {
  /** Its column in the downloads. */
  key: string;
  /** The value of the `metric` parameter. */
  name: string;
  /** It opens a title. */
  noun: string;
  /** A sentence says "the death rate", but "life expectancy". */
  takesArticle?: boolean;
  /** A subtitle that gives the unit. */
  explanation: string;
  /** It follows a value. */
  unit: string;
  /** It heads the metric's column in a page's table. */
  heading: string;
  /** Its line in the docs. */
  summary: string;
  /** The Methods page prints this, unless the metric has a section of its own there. */
  method?: { formula: string; text: string };
  /** The noun or explanation that is true of this choice, where the usual one is not. */
  wordingFor?(choice: MetricChoice, catalog: Catalog): Partial<Pick<Metric, 'noun' | 'explanation'>>;
  /** A note for every figure of it. */
  caveat?(catalog: Catalog): string | undefined;
  /** The same, where a reader must see it. */
  warning?(catalog: Catalog): string | undefined;

  /**
   * A count is never unreliable, and is not compared between places. Only a rate gets a fitted trend. Years change by
   * their difference and not in per cent, on an axis that need not start at zero. A ratio is compared with 1.
   */
  quantity: 'count' | 'rate' | 'years' | 'ratio';
  better: 'higher' | 'lower';
  /** Counts have no fixed decimals, since some publishers give them with fractions. */
  decimals?: number;
  /** A position in the palette. */
  color: number;
  /** Where a map's colours change. Without them, they follow the values of the data set's default year. */
  breaks?: number[];

  needs: Need[];
  /** Where a need is not met, its figure has gaps and is not refused, since released programs count on that. */
  isNeverRefused?: boolean;
  /** It covers the chosen age group, or starts where that does, or has ages of its own. */
  ages: 'chosen' | 'from chosen' | AgeBand;
  /** Whether it can cover the chosen age group. Where it cannot, it covers all ages. */
  takesAgeGroup?(ageGroup: string, catalog: Catalog): boolean;
  /** The parameter that says what it is measured against. */
  against?: 'standard' | 'reference';
  /** It comes from the life table, and so is of all causes of death, whatever was chosen. */
  usesLifeTable?: boolean;
  /** Counted deaths give it a 95% interval. The text, if any, says what the interval takes for granted. */
  interval?: { caveat?: string };
  /** It is worked out at load and kept in the summaries. That costs every load, so it is for the most used. */
  isStored?: boolean;
  /** The numbers that its values carry beside their bounds. */
  terms?: (keyof RatioTerms)[];

  /** A metric has this if it is one of a cell's own figures. */
  read?(cell: Observation, catalog: Catalog): Measured | undefined;
  /** A metric has this if it is worked out from the figures by age. A flag says why there is no value. */
  compute?(byAge: CohortByAge, choices: Choices): Measured | Flag;
  /** Adds the flags that depend on the other values on show. */
  flagTogether?(values: Value[]): void;
}

export const unmetNeed = ({ needs }: Metric, catalog: Catalog): Need | undefined =>
  needs.find(({ isMet }) => !isMet(catalog));

export const isOffered = (metric: Metric, catalog: Catalog): boolean => !unmetNeed(metric, catalog);

export const hasOwnAges = ({ ages }: Metric): boolean => typeof ages === 'object';

/** The ages whose deaths a metric rests on, when these are chosen. */
export function agesBehind({ ages }: Metric, chosen: AgeBand): AgeBand {
  if (typeof ages === 'object') return ages;
  return ages === 'chosen' ? chosen : { from: chosen.from, to: Number.POSITIVE_INFINITY };
}

/** The age group that a metric's values are of when this one is chosen: that one, or else `All ages`. */
export const agesMeasured = (metric: Metric, ageGroup: string, catalog: Catalog): string =>
  hasOwnAges(metric) || metric.takesAgeGroup?.(ageGroup, catalog) === false ? ALL_AGES : ageGroup;
