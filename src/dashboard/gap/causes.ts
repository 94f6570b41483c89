// The figures of a gap in life expectancy by cause, and by age and cause.
import { sort, sum } from 'd3-array';
import { type AgeBand, describeBand } from '../../mortality/age.ts';
import { OTHER_CAUSES } from '../../mortality/cause-lists.ts';
import type { Flag } from '../../mortality/flags.ts';
import { barsOf, MAX_COLOURED, THE_REST } from '../causes/ages.ts';
import { type CauseStep, causesAcross } from '../causes/columns.ts';
import { overlapNotes } from '../causes/notes.ts';
import type { Context } from '../context.ts';
import { bars } from '../figure/marks.ts';
import type { FigureSpec, Row, Subject } from '../figure/spec.ts';
import { causesNamed } from '../words/naming.ts';
import { paragraph, SEX_WORDS } from '../words/phrases.ts';
import { type CausePart, type CauseParts, causeParts, type Gap, knownSum } from './cause-parts.ts';
import { CONTRIBUTION } from './columns.ts';
import { causeSentence } from './sentence.ts';

const MAX_BARS = 25;
const STYLE = { horizontal: true, decimals: 2, unit: 'years' };

/** The largest few parts, in the order that they had. */
function largest(parts: CausePart[], count: number, sizeOf: (byAge: number[]) => number): CausePart[] {
  const kept = sort(parts, ({ byAge }) => -sizeOf(byAge)).slice(0, count);
  return parts.filter((part) => kept.includes(part));
}

/** The causes that move most, whichever way, and one bar for the rest. */
function totalBars({ known, other }: CauseParts): Omit<CauseStep, 'step'>[] {
  const drawn = largest(known, MAX_BARS, (byAge) => Math.abs(sum(byAge)));
  const rest = [...known.filter((part) => !drawn.includes(part)), ...(other ? [other] : [])];
  const own = drawn.map(({ cause, contribution }) => ({ cause, value: contribution }));
  const cause = drawn.length < known.length ? THE_REST : OTHER_CAUSES;
  return rest.length > 0
    ? [...own, { cause, value: sum(rest, (part) => part.contribution), isRest: true }]
    : own;
}

function stackedBars({ ages, known, other }: CauseParts): CauseStep[] {
  const coloured = largest(known, MAX_COLOURED, (byAge) => sum(byAge, Math.abs));
  return barsOf(ages).flatMap(({ parts, ...band }): CauseStep[] => {
    const step = describeBand(band);
    const own = coloured.map(({ cause, byAge }) => ({
      step,
      cause,
      value: knownSum(parts.map((age) => byAge[ages.indexOf(age)]!)),
    }));
    const value = sum(parts, ({ years }) => years) - sum(own, (bar) => bar.value);
    return other || coloured.length < known.length
      ? [...own, { step, cause: THE_REST, value, isRest: true }]
      : own;
  });
}

/** The figures, and the sentence that names the largest cause or says why there is none. */
export async function gapByCause(
  gap: Gap,
  subject: Subject,
  labelOf: (band: AgeBand) => string,
  context: Context,
): Promise<{ figures: FigureSpec[]; sentence: string }> {
  const { sides, gender, level } = gap;
  const between = `from ${sides[0]!.name} to ${sides[1]!.name}: ${SEX_WORDS[gender]}`;
  const table = {
    id: 'causes',
    subject,
    title: `The gap in life expectancy by cause, ${between}`,
    subtitle: 'Years that each cause adds or takes away',
    columns: ['cause', CONTRIBUTION, 'gender'],
    shown: ['cause', 'contribution'],
  };
  const parts = await causeParts(gap, context);
  if (typeof parts === 'string') {
    const sentence = `The gap cannot be shared among causes. ${parts}`;
    return { figures: [{ ...table, rows: [], notes: [sentence] }], sentence };
  }

  const { ages, known, unknown, other } = parts;
  const all = [...known, ...unknown, ...(other ? [other] : [])];
  const lacking = all.filter(({ byAge }) => byAge.some(Number.isNaN)).map(({ cause }) => cause);
  const rowOf = (
    cause: string,
    contribution: number | null,
    age_group?: string,
  ): Row & Record<string, unknown> => {
    const flags: Flag[] = contribution === null ? [{ code: 'no-data' }] : gap.flags;
    return { cause, contribution, gender, age_group, flags };
  };
  const notes = [
    "Each age's part of the gap is shared among the causes by their parts in its change of rate. The causes add up to the gap.",
    ...overlapNotes(context.catalog, level, true),
    other &&
      `“${OTHER_CAUSES}” is all causes less those that are named${context.catalog.minCount ? ', and holds any with too few deaths to show' : ''}.`,
    lacking.length > 0 &&
      `At some ages, one side or both have no figure for ${causesNamed(lacking)}. That is not zero: any part there is in “${OTHER_CAUSES}”.`,
  ];
  const byCause: FigureSpec = {
    ...table,
    rows: all.map(({ cause, contribution }) => rowOf(cause, contribution)),
    marks: [bars(totalBars(parts), { x: 'cause', rest: 'isRest' })],
    style: { ...STYLE, signed: true, longNames: true },
    notes: [...notes, known.length > MAX_BARS && 'The table and its downloads have every cause.'],
  };
  const stacked = stackedBars(parts);
  const byAgeAndCause: FigureSpec = {
    ...table,
    id: 'causes_by_age',
    title: `The gap in life expectancy by age and cause, ${between}`,
    subtitle: 'Years that each cause adds or takes away at each age',
    rows: ages.flatMap((band, age) =>
      all.map(({ cause, byAge }) => rowOf(cause, knownSum([byAge[age]!]), labelOf(band))),
    ),
    columns: [...table.columns, 'age_group'],
    excerpt: causesAcross({ key: 'age_group', label: 'Age group' }, stacked, 2),
    marks: [bars(stacked, { x: 'step', series: 'cause', rest: 'isRest' })],
    style: { ...STYLE, stacked: true },
    notes: [...notes, 'The colours go to the causes that move most. The downloads have every cause and age.'],
  };
  return {
    // One cause at one age often rests on too few deaths.
    figures: context.catalog.minCount ? [byCause] : [byCause, byAgeAndCause],
    sentence: paragraph(
      causeSentence(known as { cause: string; contribution: number }[], other?.contribution ?? 0),
      lacking.length > 0 &&
        `That leaves out the ages at which either side has no figure for ${causesNamed(lacking)}.`,
    ),
  };
}
