// The one spelling that cells have for each sex, for unknown ages and for all causes.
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

export const isEveryCause = (label: string): boolean =>
  /\p{L}/u.test(label) &&
  EVERY_CAUSE.test(
    label
      .replace(EVERY_CODE, '')
      .replace(/[^\p{L}\d]+/gu, ' ')
      .trim(),
  );
