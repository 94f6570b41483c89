import { greatest, sum } from 'd3-array';
import type { Contribution } from '../../demography/arriaga.ts';
import { formatNumber } from '../../format.ts';
import { describeBand } from '../../mortality/age.ts';
import { runsOf } from '../../mortality/tiling.ts';
import { causesNamed } from '../words/naming.ts';

/** Single bands differ in width, so the sentence compares stages of life. */
const STAGE_STARTS = [0, 5, 20, 40, 60, 80];
const NEGLIGIBLE = 0.05;

const years = (value: number): string => `${formatNumber(Math.abs(value), 1)} years`;

/** `first` and `second` name the two sides, as in `Japan in 2010`, and `was` leads from “life expectancy” to the gap. */
export function gapSentence(
  contributions: Contribution[],
  first: string,
  second: string,
  was = 'was',
): string {
  const gap = sum(contributions, (part) => part.years);
  if (Math.abs(gap) < NEGLIGIBLE)
    return `Life expectancy ${was} the same, to a tenth of a year, in ${second} as in ${first}.`;
  const stages = runsOf(contributions, ({ from }) => STAGE_STARTS.includes(from)).map((stage) => ({
    ages:
      stage.from === 0 && Number.isInteger(stage.to)
        ? `ages under ${stage.to}`
        : `ages ${describeBand(stage).replace(/ years?$/, '')}`,
    share: Math.sign(gap) * sum(stage.parts, (part) => part.years),
  }));
  const main = greatest(stages, ({ share }) => share)!;
  const against = greatest(stages, ({ share }) => -share)!;
  const offset =
    -against.share >= Math.max(0.1, Math.abs(gap) / 10)
      ? `, while ${against.ages} worked the other way by ${years(against.share)}`
      : '';
  return `Life expectancy ${was} ${years(gap)} ${gap > 0 ? 'higher' : 'lower'} in ${second} than in ${first}, and ${main.ages} mattered most, with ${years(main.share)}${offset}.`;
}

/** Names the cause that did most to make the gap, and any that worked against it. `other` is the part of those not listed. */
export function causeSentence(causes: { cause: string; contribution: number }[], other: number): string {
  const gap = sum(causes, ({ contribution }) => contribution) + other;
  const most = (sign: number) => greatest(causes, ({ contribution }) => sign * contribution);
  const moves = (part: ReturnType<typeof most>, sign: number, least: number): boolean =>
    part !== undefined && sign * part.contribution >= least;
  const sign = Math.sign(gap) || 1;
  const [main, against] = [most(sign), most(-sign)];
  const parts = [
    moves(main, sign, NEGLIGIBLE) &&
      `${causesNamed([main!.cause])} mattered most, with ${years(main!.contribution)}`,
    moves(against, -sign, Math.max(0.1, Math.abs(gap) / 10)) &&
      `${causesNamed([against!.cause])} worked the other way by ${years(against!.contribution)}`,
  ].filter(Boolean);
  const outweighs = Math.abs(other) >= Math.max(NEGLIGIBLE, Math.abs(main?.contribution ?? 0));
  const rest = outweighs
    ? ` Other causes together ${other > 0 ? 'added' : 'took away'} ${years(other)}.`
    : '';
  if (parts.length === 0) return `None of the listed causes made up a tenth of a year of it.${rest}`;
  return `Of the ${outweighs ? 'listed ' : ''}causes, ${parts.join(', while ')}.${rest}`;
}
