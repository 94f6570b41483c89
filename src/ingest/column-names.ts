const AGE = /^(ages?|agegroup|âge|edad|alter)$/;
const CODE = /^(icd.*|.*codes?|ids?|dx|diag|diagnosis|zip|fips|version|section)$/;

/** `causeCode`, `cause_code` and `Cause code 2` have the same two words. */
const wordsInName = (name: string): string[] =>
  name
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .match(/\p{L}+/gu) ?? [];

export const isNamedAsAge = (name: string): boolean => wordsInName(name).some((word) => AGE.test(word));

/** The last word says what a column holds: `ICD-9` and `cause code` are codes, and `ICD-9 rate` is not. */
export function isNamedAsCode(name: string): boolean {
  return CODE.test(wordsInName(name).findLast((word) => word !== 'cm') ?? '');
}
