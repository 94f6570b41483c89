import { pairs, sort } from 'd3-array';
import { advice, setting } from '../../advice.ts';
import { listed, quoted } from '../../format.ts';
import { parseAge } from '../../mortality/age.ts';
import { ageInEnglish } from '../../vocabulary/ages.ts';
import type { Notes } from '../import-state.ts';

/** The labels of all of a data set's ages, and where to say what was made of them. */
type Ages = Notes & { ageLabels: Set<string> };

type Respellings = [label: string, meaning: string][];

/** A table rarely ends before this age unless it leaves the old out. */
const OPEN_FROM = 75;
/** So few outlive this age that a last rate here gives the same life table, whether or not it includes the older people. */
const LAST_RATE_OPEN_FROM = 100;

/** Ages such as 0, 1, 5, 10 are where age groups start, not single years. */
function fromStarts({ ageLabels, remarks }: Ages): Respellings {
  const labels = [...ageLabels].filter(
    (label) => /^\d{1,3}\+?$/.test(label) && Number.parseInt(label, 10) <= 130,
  );
  const starts = sort(new Set(labels.map((label) => Number.parseInt(label, 10))));
  const steps = pairs(starts, (start, next) => next - start);
  const regular =
    starts.every((start) => start === 1 || start % 5 === 0) && steps.every((step) => step <= 10);
  if (starts.length < 3 || !regular) return [];

  const intervalOf = (label: string): string => {
    const start = Number.parseInt(label, 10);
    const next = starts[starts.indexOf(start) + 1] ?? (start < OPEN_FROM ? start + steps.at(-1)! : undefined);
    return next === undefined ? `${start}+` : next === 1 ? '<1' : `${start}-${next - 1}`;
  };
  const closed = labels.filter((label) => !label.endsWith('+'));
  const last = String(starts.at(-1));
  remarks.set(
    'ages',
    advice`The ages ${starts.slice(0, 3).join(', ')} and so on are taken as the starts of age groups, up to ${closed.includes(last) ? intervalOf(last) : `${last}+`}. For single years, say so, as with ${setting('label', "'age:5=5 years'")}.`,
  );
  return closed.map((label) => [label, intervalOf(label)]);
}

/** `0-15` beside `15-65` ends before 15, and `over 85` beside `80-84` starts at 85. */
function fromNeighbours({ ageLabels, remarks }: Ages): Respellings {
  const bands = [...ageLabels].flatMap((label) => {
    const band = parseAge(label);
    return band ? [{ label, ...band }] : [];
  });
  const startsAt = (age: number): boolean => bands.some(({ from }) => from === age);
  const ranges = bands.filter(({ label, to }) =>
    new RegExp(`(-|–|to) ?${to - 1}\\b`).test(ageInEnglish(label)),
  );
  const sharing = ranges.filter(({ from, to }) => to - from > 1 && startsAt(to - 1) && !startsAt(to));
  // The oldest group has no neighbour to tell, and follows the others.
  const oldest = ranges.filter(
    ({ from, to }) => sharing.length > 1 && to % 5 === 1 && bands.every((other) => other.from <= from),
  );
  const shortened = [...sharing, ...oldest];
  const endsAt = (age: number): boolean =>
    bands.some((band) => band.to - Number(shortened.includes(band)) === age);
  const above = bands.filter(
    ({ label, from }) =>
      /^(aged? )?(>|over|above|older than) ?\d/.test(ageInEnglish(label)) &&
      endsAt(from - 1) &&
      !endsAt(from),
  );
  const respellings: Respellings = [
    ...shortened.map(({ label, from, to }): Respellings[number] => [
      label,
      to === 2 ? '<1' : `${from}-${to - 2}`,
    ]),
    ...above.map(({ label, from }): Respellings[number] => [label, `${from - 1}+`]),
  ];
  const readings = respellings.map(([label, meaning]) => `${quoted(label)} as ${meaning}`);
  if (readings.length > 0)
    remarks.set('shared ages', `So that the age groups meet, the dashboard takes ${listed(readings, 3)}.`);
  return respellings;
}

/** Reads what follows the last closed age group: Eurostat's `Y_OPEN`, or nothing. */
function fromTheEnd({ ageLabels, remarks, caveats }: Ages, hasCounts: boolean): Respellings {
  const bands = [...ageLabels].flatMap((label) => parseAge(label) ?? []).filter(({ from }) => from > 0);
  const end = Math.max(...bands.map(({ to }) => to));
  if (!Number.isFinite(end)) return [];
  const open = [...ageLabels].filter((label) => /^(y_)?open([ -]ended( age class)?)?$/i.test(label));
  if (open[0])
    caveats.set(
      'open',
      `${quoted(open[0])} is taken as ${end}+ years. For a place whose other ages stop earlier, it holds younger people too.`,
    );
  else if (end > OPEN_FROM && [end - 2, end - 1].every((age) => bands.some(({ from }) => from === age))) {
    const last = end - 1;
    if (!hasCounts && last >= LAST_RATE_OPEN_FROM) {
      remarks.set('open', `The rate at the last age, ${last}, is taken as that of ${last}+.`);
      return [...ageLabels].filter((one) => parseAge(one)?.from === last).map((one) => [one, `${last}+`]);
    }
    remarks.set(
      'open',
      advice`The last age, ${last}, is taken as one year. If it stands for all older people too, say so with ${setting('label', `age:${last}=${last}+`)}.`,
    );
  }
  return open.map((label) => [label, `${end}+`]);
}

/** Finds the meaning of the age labels that only the file's other ages explain. */
export function respelledAges(state: Ages, hasCounts: boolean): Map<string, string> {
  const starts = fromStarts(state);
  return new Map(starts.length > 0 ? starts : [...fromNeighbours(state), ...fromTheEnd(state, hasCounts)]);
}
