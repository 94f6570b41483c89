import type { AgeProfile } from '../../mortality/age-profiles.ts';
import { FEW_DEATHS, hasFlag, isFlag, wordsOf } from '../../mortality/flags.ts';
import { agesNamed } from './naming.ts';
import { type Warning, warning } from './warnings.ts';

/** Why a life table is absent, or what limits it. `name` says whose it is. */
export function lifeTableNotes({ table, rates, flags }: AgeProfile, name: string): Warning[] {
  if (isFlag(table)) return [warning(`A life table cannot be given for ${name}: ${wordsOf(table)}.`)];
  const unstable = rates.filter((rate) => hasFlag(rate, 'few-deaths'));
  const withheld = rates.filter((rate) => hasFlag(rate, 'suppressed'));
  return [
    withheld.length > 0 &&
      warning(
        `For ${name}, these ages have too few deaths to show: ${agesNamed(withheld)}. Whatever would give their deaths back is withheld too.`,
      ),
    unstable.length > 0 &&
      warning(
        `For ${name}, rates built on fewer than ${FEW_DEATHS} deaths are unstable: ${agesNamed(unstable)}.`,
      ),
    ...flags.map((flag) => warning(`${wordsOf(flag)}: ${name}.`)),
  ].filter((note) => note !== false);
}
