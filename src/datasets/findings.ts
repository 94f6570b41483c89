import { type Message, withFlags } from '../advice.ts';
import type { Findings } from '../sources/canonical/findings.ts';
import type { Description } from './dataset.ts';

/** What a data set's description takes from the reading of its files. Programs get its sentences with flags in them. */
export function describeFindings(
  { remarks: found, questions, caveats, facts, samples }: Findings,
  assumptions: Message[],
): Pick<Description, 'remarks' | 'wording' | 'caveats' | 'facts' | 'samples'> {
  const remarks = [...assumptions, ...found];
  return {
    remarks: [...remarks, ...questions].map(withFlags),
    wording: { remarks, questions },
    caveats,
    facts,
    samples,
  };
}
