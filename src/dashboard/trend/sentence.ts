import type { Change, Joinpoint, Segment } from '../../demography/joinpoint.ts';
import { formatNumber, listed } from '../../format.ts';
import type { CheckedFit, CheckedSegment } from './fit.ts';

/** 1 for a rise, −1 for a fall, and 0 where the interval holds zero. */
const directionOf = ({ lower, upper }: Change): number => Number(lower > 0) - Number(upper < 0);

const percent = (value: number, decimals = Math.abs(value) < 0.1 ? 2 : 1): string =>
  `${formatNumber(value, decimals)}%`;
const signedPercent = (value: number, decimals?: number): string =>
  (value > 0 ? '+' : '') + percent(value, decimals);

function movement(change: Change): string {
  if (directionOf(change) === 0) return 'showed no clear change';
  return `${change.value > 0 ? 'rose' : 'fell'} by ${percent(Math.abs(change.value))} a year`;
}

/** A segment that its years leave is never called steady. */
function course({ from, to, change, isUneven, stretch }: CheckedSegment, isFirst: boolean): string {
  const span = `${isFirst ? `from ${from} ` : ''}to ${to}`;
  if (!isUneven) return `${movement(change)} ${span}`;
  const average =
    directionOf(change) === 0
      ? `had no clear pace (${signedPercent(change.value)} a year on average)`
      : `${movement(change)} on average`;
  const example =
    stretch && `: ${signedPercent(stretch.change)} a year from ${stretch.from} to ${stretch.to}`;
  return `${average} ${span}${example ? ` (but unevenly${example})` : ''}`;
}

/** A turn is from a clear rise to a clear fall, or back. Any other clear difference in slope is a change of pace. */
function turns(segments: Segment[]): string {
  const yearsOf = (reverses: boolean): string =>
    listed(
      segments
        .filter(
          ({ change, differs }, index) =>
            differs && directionOf(change) * directionOf(segments[index - 1]!.change) < 0 === reverses,
        )
        .map(({ from }) => String(from)),
    );
  const [turned, paced] = [yearsOf(true), yearsOf(false)];
  const clauses = [turned && `turned around ${turned}`, paced && `changed pace around ${paced}`].filter(
    Boolean,
  );
  return clauses.length > 0 ? `The trend ${clauses.join(', and ')}.` : 'No clear turn was found.';
}

/** `subject` opens a sentence. Nothing is said of turns where none was looked for. */
export function trendSentence({ segments }: CheckedFit, subject: string, searched: boolean): string {
  return `${searched ? `${turns(segments)} ` : ''}${subject} ${listed(segments.map((segment, at) => course(segment, at === 0)))}.`;
}

export function averageSentence({ segments, average }: Joinpoint): string {
  const [value, lower, upper] = [average.value, average.lower, average.upper].map((one) =>
    signedPercent(one, 2),
  );
  return `From ${segments[0]!.from} to ${segments.at(-1)!.to}, the average change was ${value} a year (${lower} to ${upper}).`;
}

export const segmentLabel = ({ from, to, change, isUneven }: CheckedSegment): string =>
  `${from}–${to}: ${signedPercent(change.value)} a year${directionOf(change) === 0 ? ', unclear' : isUneven ? ', uneven' : ''}`;
