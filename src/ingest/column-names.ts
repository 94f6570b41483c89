import { HEADER_WORDS, wordsInName } from '../vocabulary/headers.ts';

const CODE = /^(icd.*|.*codes?|ids?|dx|diag|diagnosis|zip|fips|version|section)$/;

export const isNamedAsAge = (name: string): boolean =>
  wordsInName(name).some((word) => HEADER_WORDS.age.includes(word));

/** The last word says what a column holds: `ICD-9` and `cause code` are codes, and `ICD-9 rate` is not. */
export function isNamedAsCode(name: string): boolean {
  return CODE.test(wordsInName(name).findLast((word) => word !== 'cm') ?? '');
}
