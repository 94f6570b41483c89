// The notes that follow from flags.

import { groups, sort } from 'd3-array';
import { capitalized } from '../../format.ts';
import { ALL_AGES } from '../../mortality/age.ts';
import type { Catalog } from '../../mortality/catalog.ts';
import {
  FLAGS,
  type Flag,
  type Flagged,
  flagsWeighing,
  hasFlag,
  ruleOf,
  type Weight,
  wordsOf,
} from '../../mortality/flags.ts';
import { hasPublishedBounds, hasSamplingBounds } from '../../mortality/intervals.ts';
import { hasOwnAges, type Metric } from '../../mortality/metric.ts';
import type { Value } from '../../mortality/observation.ts';
import { isUnranked } from '../../mortality/rank.ts';
import type { ChosenMetric } from '../chosen-metric.ts';
import { metricInSentence } from '../words/phrases.ts';
import { type Note, type Notes, type Warning, warning } from '../words/warnings.ts';

/** Says which of a figure's rows are meant, such as by their years. */
export type Naming<Row> = (rows: Row[]) => string;

const MAX_REASONS = 3;
/** A flaw of fewer than one place in so many does not change how a figure is read. */
const PLACES_PER_FLAW = 8;
const CODES = Object.keys(FLAGS);

const FORMS: Record<Weight, (words: string, where: string, noun: string) => string> = {
  withholds: (words, where, noun) => `${noun} cannot be given for ${where}: ${words}.`,
  unranks: (words, where) => `${words}: ${where}.`,
  cautions: (words, where) => `${words}: ${where}.`,
  unbounds: (words, where) => `No interval is given for ${where}: ${words}.`,
  explains: (words) => `${words}.`,
  describes: (words) => `${words}.`,
};

type Placed = { country_code?: string };

const placeCount = (values: Placed[]): number => new Set(values.map(({ country_code }) => country_code)).size;

export const isWidespread = (flawed: Placed[], all: Placed[]): boolean =>
  PLACES_PER_FLAW * placeCount(flawed) >= placeCount(all);

interface FlagNote<Row> {
  text: string;
  rows: Row[];
  flag: Flag;
}

/** One for each thing that the rows' flags of one weight say, in the order in which they first come. */
function notesOn<Row extends Flagged>(
  rows: Row[],
  weight: Weight,
  naming: Naming<Row>,
  noun = '',
): FlagNote<Row>[] {
  const found = rows.flatMap((row) =>
    row.flags.length === 0 ? [] : flagsWeighing(row, weight).map((flag) => ({ row, flag })),
  );
  return groups(found, ({ flag }) => (ruleOf(flag).note ? flag.code : wordsOf(flag))).map(([, alike]) => {
    const [flags, own] = [alike.map(({ flag }) => flag), alike.map(({ row }) => row)];
    const [flag, where] = [flags[0]!, naming(own)];
    return {
      text: ruleOf(flag).note?.(flags, where) ?? FORMS[weight](wordsOf(flag), where, noun),
      rows: own,
      flag,
    };
  });
}

const inTableOrder = <Row>(notes: FlagNote<Row>[]): FlagNote<Row>[] =>
  sort(notes, ({ flag }) => CODES.indexOf(flag.code));

/** In the order of the table of flags. */
export function flagNotes<Row extends Flagged & Placed>(
  rows: Row[],
  weight: Weight,
  naming: Naming<Row> = () => '',
  all: Placed[] = rows,
): Note[] {
  return inTableOrder(notesOn(rows, weight, naming)).map(({ text, flag, rows: own }) => {
    const { warns, caution } = ruleOf(flag);
    return warns && isWidespread(own, all) ? { text, caution: caution && `${caution}.` } : text;
  });
}

/** Why some of a metric's values are missing, and what limits the others. */
export function valueNotes<V extends Value>(
  metric: Metric,
  values: V[],
  naming: Naming<V>,
  catalog: Catalog,
): Notes {
  if (values.every((value) => hasFlag(value, 'no-data')))
    return [warning('The data set has no data for this choice.')];
  const weighed = ({ text, rows }: FlagNote<V>): Note => (isWidespread(rows, values) ? warning(text) : text);
  const reasons = notesOn(values, 'withholds', naming, metric.noun);
  const further = reasons.slice(MAX_REASONS).flatMap(({ rows }) => rows);
  // An unranked value is not named again for lesser flaws.
  const others = values.filter((value) => !isUnranked(value));
  const doubt = metric.warning?.(catalog);
  return [
    ...reasons.slice(0, MAX_REASONS).map(weighed),
    further.length > 0 && `Rates by age are also incomplete for ${naming(further)}.`,
    ...inTableOrder(notesOn(values, 'unranks', naming)).map(weighed),
    ...inTableOrder(notesOn(others, 'cautions', naming)).map(weighed),
    metric.caveat?.(catalog),
    doubt && warning(doubt),
    ...flagNotes(values, 'explains'),
  ];
}

/** Says what the ranges are, and why some are absent. */
export function intervalNotes<V extends Value>(
  metric: Metric,
  values: V[],
  naming: Naming<V>,
  catalog: Catalog,
): Notes {
  if (values.every(({ value }) => value === null)) return [];
  const hasBounds = values.some(({ value_lower }) => value_lower != null);
  if (hasPublishedBounds(metric.key, catalog))
    return hasBounds ? ["The ranges are the publisher's uncertainty intervals."] : [];
  if (!hasSamplingBounds(metric.key, catalog)) return [];
  if (!metric.interval)
    return ['No interval is worked out for this metric. Chance moves it far where few die at its ages.'];
  const meaning = [
    'The ranges are 95% confidence intervals, for chance in the number of deaths alone.',
    metric.interval.caveat,
  ];
  return [
    ...(hasBounds ? [meaning.filter(Boolean).join(' ')] : []),
    ...flagNotes(values, 'unbounds', naming),
  ];
}

export function ignoredAgesNote(metric: ChosenMetric): Warning | false {
  if (metric.age_group === ALL_AGES || metric.coversAgeGroup || metric.ages === 'from chosen') return false;
  const ages = hasOwnAges(metric)
    ? 'This metric has its own ages'
    : `${capitalized(metricInSentence(metric))} covers all ages`;
  return warning(`${ages}, so the chosen age group does not apply.`);
}
