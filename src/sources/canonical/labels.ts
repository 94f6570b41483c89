// The one spelling that cells have for sexes, ages, all causes and the codes of places.

import { type AgeBand, isAllAges, parseAge } from '../../mortality/age.ts';
import { parseGender } from '../../mortality/gender.ts';
import { UNKNOWN } from '../../mortality/observation.ts';
import { isFurtherUnknown } from '../../vocabulary/further-labels.ts';
import { isOtherSex, isUnknown, isUnrecorded } from '../../vocabulary/labels.ts';

/** Eurostat's total leaves out S00-T98, which only describe the injuries of deaths counted under their outer cause. */
const EVERY_CODE = /A00 ?[-–] ?[UYZ]\d\d|A-R_V-Y|excluding S00-T98/gi;
const EVERY_CAUSE = /^(total ?)?(all( causes?( of death)?| deaths)?|deaths)?( icd \d+)?$/i;
export const STANDARDIZED = /^age[- ]?(standardi[sz]ed|adjusted)/i;

/** What a label must be, as an error says it. */
export const EXPECTED = {
  sex: 'Male, Female or Both',
  age: 'an age group such as "35-39 years", "<1" or "85+"',
  year: 'a year, or years such as 2017-2019',
};

/** Whether a label of any role says that it was not recorded. */
export const isUnknownLabel = (label: string): boolean =>
  isUnrecorded(label) || isUnknown(label) || isFurtherUnknown(label);

export const standardSex = (label: string): string | undefined =>
  isUnrecorded(label) || isUnknown(label) || isOtherSex(label) ? UNKNOWN : parseGender(label);

/** Other and unknown sexes all count towards both sexes alone, and so are one cell. */
export const mergedSex = (label: string): string => (standardSex(label) === UNKNOWN ? UNKNOWN : label);

/** Spells an age group as `85+`, `5` or `5-9`. */
export const labelOfAges = ({ from, to }: AgeBand): string =>
  !Number.isFinite(to) ? `${from}+` : to - from === 1 ? String(from) : `${from}-${to - 1}`;

export function meansAllAges(label: string): boolean {
  const band = parseAge(label);
  return band !== undefined && isAllAges(band);
}

/** Gives a code of digits the leading zeros that it lost when it was saved as a number. */
export const paddedCode = (code: string, length: number): string =>
  /^\d+$/.test(code) ? code.padStart(length, '0') : code;

export const isEveryCause = (label: string): boolean =>
  /\p{L}/u.test(label) &&
  EVERY_CAUSE.test(
    label
      .replace(EVERY_CODE, '')
      .replace(/[^\p{L}\d]+/gu, ' ')
      .trim(),
  );
