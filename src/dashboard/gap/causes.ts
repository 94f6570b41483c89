// The figures of a gap in life expectancy by cause, and by age and cause.
import { sort, sum } from 'd3-array';
import type { Point } from '../../charts/figure.ts';
import { type AgeBand, describeBand } from '../../mortality/age.ts';
import { OTHER_CAUSES } from '../../mortality/cause-shares.ts';
import { barsOf, MAX_COLOURED, THE_REST } from '../causes/ages.ts';
import { CAUSE_COLUMN, causesAcross } from '../causes/columns.ts';
import { causesNamed, groundsNotes } from '../causes/notes.ts';
import { columnsOf } from '../columns.ts';
import type { Context, UnsourcedPanel } from '../define.ts';
import { joined, SEX_WORDS } from '../wording.ts';
import { type CausePart, type CauseParts, causeParts, type Gap, knownSum } from './cause-parts.ts';
import { causeSentence } from './sentence.ts';

const MAX_BARS = 25;
const STYLE = { kind: 'bar', size: 'wide', horizontal: true, decimals: 2, unit: 'years' } as const;

/** In the order that they had. */
function largest(parts: CausePart[], count: number, sizeOf: (byAge: number[]) => number): CausePart[] {
  const kept = sort(parts, ({ byAge }) => -sizeOf(byAge)).slice(0, count);
  return parts.filter((part) => kept.includes(part));
}

/** The causes that move most, whichever way, and one bar for the rest. */
function totalBars({ known, other }: CauseParts): Point[] {
  const drawn = largest(known, MAX_BARS, (byAge) => Math.abs(sum(byAge)));
  const rest = [...known.filter((part) => !drawn.includes(part)), ...(other ? [other] : [])];
  const bars = drawn.map(({ cause, contribution }) => ({ x: cause, y: contribution }));
  const x = drawn.length < known.length ? THE_REST : OTHER_CAUSES;
  return rest.length > 0 ? [...bars, { x, y: sum(rest, (part) => part.contribution), rest: true }] : bars;
}

function stackedBars({ ages, known, other }: CauseParts): Point[] {
  const coloured = largest(known, MAX_COLOURED, (byAge) => sum(byAge, Math.abs));
  return barsOf(ages).flatMap(({ parts, ...band }): Point[] => {
    const x = describeBand(band);
    const own = coloured.map(({ cause, byAge }) => ({
      x,
      series: cause,
      y: knownSum(parts.map((age) => byAge[ages.indexOf(age)]!)),
    }));
    const y = sum(parts, ({ years }) => years) - sum(own, (point) => point.y);
    return other || coloured.length < known.length ? [...own, { x, series: THE_REST, y, rest: true }] : own;
  });
}

/** The figures, and the sentence that names the largest cause or says why there is none. */
export async function gapByCause(
  gap: Gap,
  labelOf: (band: AgeBand) => string,
  context: Context,
): Promise<{ figures: UnsourcedPanel[]; sentence: string }> {
  const { sides, gender, level } = gap;
  const subject = `from ${sides[0]!.name} to ${sides[1]!.name}: ${SEX_WORDS[gender]}`;
  const frame = {
    id: 'causes',
    title: `The gap in life expectancy by cause, ${subject}`,
    subtitle: 'Years that each cause adds or takes away',
    columns: [CAUSE_COLUMN, ...columnsOf(['contribution', 'gender'], ['contribution'])],
    years: sides.map(({ year }) => year),
  };
  const parts = await causeParts(gap, context);
  if (typeof parts === 'string') {
    const sentence = `The gap cannot be shared among causes. ${parts}`;
    return { figures: [{ ...frame, rows: [], notes: [sentence] }], sentence };
  }

  const { ages, known, unknown, other } = parts;
  const all = [...known, ...unknown, ...(other ? [other] : [])];
  const lacking = all.filter(({ byAge }) => byAge.some(Number.isNaN)).map(({ cause }) => cause);
  const notes = [
    "Each age's part of the gap is shared among the causes by their parts in its change of rate. The causes add up to the gap.",
    ...groundsNotes(context.catalog, level, true),
    other && `“${OTHER_CAUSES}” is all causes less those that are named.`,
    lacking.length > 0 &&
      `At some ages, one side or both have no figure for ${causesNamed(lacking)}. That is not zero: any part there is in “${OTHER_CAUSES}”.`,
  ].filter((note) => typeof note === 'string');
  const byCause: UnsourcedPanel = {
    ...frame,
    rows: all.map(({ cause, contribution }) => ({ cause, gender, contribution })),
    notes: known.length > MAX_BARS ? [...notes, 'The table and its downloads have every cause.'] : notes,
    chart: { ...STYLE, signed: true, longNames: true, points: totalBars(parts) },
  };
  const stacked = stackedBars(parts);
  const byAgeAndCause: UnsourcedPanel = {
    ...frame,
    id: 'causes_by_age',
    title: `The gap in life expectancy by age and cause, ${subject}`,
    subtitle: 'Years that each cause adds or takes away at each age',
    columns: [...frame.columns, ...columnsOf(['age_group'], ['age_group'])],
    rows: ages.flatMap((band, age) =>
      all.map(({ cause, byAge }) => ({
        cause,
        contribution: knownSum([byAge[age]!]),
        gender,
        age_group: labelOf(band),
      })),
    ),
    excerpt: causesAcross({ key: 'age_group', label: 'Age group' }, stacked, 2),
    notes: [...notes, 'The colours go to the causes that move most. The downloads have every cause and age.'],
    chart: { ...STYLE, stacked: true, points: stacked },
  };
  return {
    figures: [byCause, byAgeAndCause],
    sentence: joined(
      causeSentence(known as { cause: string; contribution: number }[], other?.contribution ?? 0),
      lacking.length > 0 &&
        `That leaves out the ages at which either side has no figure for ${causesNamed(lacking)}.`,
    ),
  };
}
