// The one short line that a picture carries, since it travels without its notes.
import { groups, sort } from 'd3-array';
import { FLAGS, type Flagged, ruleOf } from '../../mortality/flags.ts';
import type { Value } from '../../mortality/observation.ts';
import { isWidespread, type Naming } from './notes.ts';

const MAX_LENGTH = 120;
const CODES = Object.keys(FLAGS);

/** What the flags of a metric's values say in a picture, the gravest first. */
export function flagCautions(values: Value[], naming: Naming<Value>): string[] {
  const drawn = values.filter(({ value }) => value !== null);
  const found = drawn.flatMap((value: Value & Flagged) =>
    value.flags.flatMap((flag) => (ruleOf(flag).caution ? { flag, value } : [])),
  );
  return sort(
    groups(found, ({ flag }) => flag.code),
    ([code]) => CODES.indexOf(code),
  ).flatMap(([, alike]) => {
    const [words, own] = [ruleOf(alike[0]!.flag).caution!, alike.map(({ value }) => value)];
    if (!isWidespread(own, drawn)) return [];
    if (own.length === drawn.length) return `${words}.`;
    const named = `${words}: ${naming(own)}.`;
    return named.length <= MAX_LENGTH ? named : `${words}: ${own.length} of the ${drawn.length} values.`;
  });
}

/** The first of some sentences, and as many of the next as there is room for. */
export function cautionLine(sentences: (string | false | undefined)[]): string | undefined {
  const [first, ...others] = sentences.filter((sentence) => typeof sentence === 'string');
  return (
    first &&
    others.reduce((line, next) => (line.length + next.length < MAX_LENGTH ? `${line} ${next}` : line), first)
  );
}
