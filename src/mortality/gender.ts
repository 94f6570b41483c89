import { folded, isTotal, SEX_WORDS } from '../vocabulary/labels.ts';

export const GENDERS = ['Both', 'Female', 'Male'] as const;
export type Gender = (typeof GENDERS)[number];

const BY_WORD = new Map(GENDERS.flatMap((gender) => SEX_WORDS[gender].map((word) => [word, gender])));

export const parseGender = (label: string): Gender | undefined =>
  isTotal(label) ? 'Both' : BY_WORD.get(folded(label));
