// A life table's a(x): the mean years that those who die in an age group lived in it. Hazards are per person.

import type { Sex } from './schedule.ts';
import { infantHazardFrom } from './under-five.ts';

function underConstantHazard(width: number, hazard: number): number {
  // Near zero the exact form subtracts two huge numbers.
  return hazard * width < 1e-6 ? width / 2 : 1 / hazard - width / Math.expm1(hazard * width);
}

/** Coale and Demeny's rules, from the infant rate: intercept, slope, and the value when that rate is high. */
const CHILD_RULES = {
  infant: { Male: [0.045, 2.684, 0.33], Female: [0.053, 2.8, 0.35] },
  toddler: { Male: [1.651, -2.816, 1.352], Female: [1.522, -1.518, 1.361] },
} as const;
const HIGH_INFANT_HAZARD = 0.107;

function coaleDemeny(age: keyof typeof CHILD_RULES, sex: Sex, infantHazard: number): number {
  if (sex === 'Both')
    return (coaleDemeny(age, 'Male', infantHazard) + coaleDemeny(age, 'Female', infantHazard)) / 2;
  const [intercept, slope, whenHigh] = CHILD_RULES[age][sex];
  return infantHazard >= HIGH_INFANT_HAZARD ? whenHigh : intercept + slope * infantHazard;
}

/** Splits the group at age 1, with as many deaths after it as give the whole group its hazard. */
function underFive(hazard: number, sex: Sex): number {
  if (sex === 'Both') return (underFive(hazard, 'Male') + underFive(hazard, 'Female')) / 2;
  const infantHazard = infantHazardFrom(hazard, sex);
  const [infantYears, toddlerYears] = [
    coaleDemeny('infant', sex, infantHazard),
    coaleDemeny('toddler', sex, infantHazard),
  ];
  const infants = infantHazard / (1 + (1 - infantYears) * infantHazard);
  const livedIfNoToddlerDied = 5 * (1 - infants) + infantYears * infants;
  const toddlers = Math.max(0, (hazard * livedIfNoToddlerDied - infants) / (1 + hazard * (4 - toddlerYears)));
  return (infantYears * infants + (1 + toddlerYears) * toddlers) / (infants + toddlers);
}

/** How fast the log of the hazard rises with age around a group, from its closed neighbours past early childhood. */
function slopeAround(ages: number[], hazards: number[], index: number): number {
  const before = ages[index - 1]! >= 5 ? index - 1 : index;
  const after = index + 2 < ages.length ? index + 1 : index;
  if (before === after || hazards[before] === 0 || hazards[after] === 0) return 0;
  const distance = (ages[after]! + ages[after + 1]! - ages[before]! - ages[before + 1]!) / 2;
  return Math.log(hazards[after]! / hazards[before]!) / distance;
}

/** The mean years lived in a closed age group by those who die in it. */
export function yearsBeforeDeath(ages: number[], hazards: number[], index: number, sex: Sex): number {
  const from = ages[index]!;
  const to = ages[index + 1]!;
  const hazard = hazards[index]!;
  const constant = underConstantHazard(to - from, hazard);
  let years = constant;
  if (from === 0 && to === 1) years = coaleDemeny('infant', sex, hazard);
  else if (from === 0 && to === 5 && hazard > 0) years = underFive(hazard, sex);
  else if (from === 1 && to === 5) {
    let infantHazard = 0;
    for (let at = 0; at < index; at++) infantHazard += hazards[at]! * (ages[at + 1]! - ages[at]!);
    years = coaleDemeny('toddler', sex, infantHazard);
  } else if (from >= 5) {
    // Greville's term: where the hazard rises with age, deaths come late in the group. The bound tames tiny counts.
    const shift = ((to - from) ** 2 / 12) * slopeAround(ages, hazards, index);
    years += Math.max(-years / 2, Math.min(years / 2, shift));
  }
  // Any more, and the chance of dying would pass 1.
  return years * hazard < 1 ? years : constant;
}
