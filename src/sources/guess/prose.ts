// This file has every pattern that reads a unit or a cause from prose. Add none: what these miss is for the user to state.

import { advice, setting } from '../../advice.ts';
import { capitalized, quoted } from '../../format.ts';
import type { LoadReport } from '../../ingest/report.ts';
import { textsOf } from '../../table/read.ts';
import type { Column } from '../../table/table.ts';
import type { Notes } from '../import-state.ts';

const WORDS: Record<string, number> = { k: 1e3, thousand: 1e3, 'hundred thousand': 1e5, million: 1e6 };
const PER_PEOPLE =
  /(?:per|\/)[ _:]*(?:10(?:\^|\*\*)(\d)|1e(\d)|(\d[\d,. _']*)?(k\b|(?:hundred )?thousand|million)?)/g;
const MULTIPLE =
  /[ _,]*[([]?(?:\bin[ _])?(?<![\d,.])(?:(thousands?|['’]?000s?|1,?000s|(?:x ?|(?<=in[ _]))1[, ]?000)|(millions?))[)\]]?$/i;

/** Reads `per 100,000`, `per 10^5` or `per thousand`. Anything but a power of ten is a misreading. */
export function peopleIn(text: string): number | undefined {
  for (const [, power, exponent, digits, word] of text
    .toLowerCase()
    .replace('⁵', '^5')
    .replace(/‰|per ?mille?\b/, 'per 1000')
    .matchAll(PER_PEOPLE)) {
    const people =
      (power ?? exponent)
        ? 10 ** Number(power ?? exponent)
        : Number(digits?.replace(/\D/g, '') ?? 1) * (WORDS[word!] ?? 1);
    if (/^10+$/.test(String(people))) return people;
  }
  return undefined;
}

/** `11 per 1,000` is a figure and no unit, though `in 2020 per 1,000` is one. */
const FIGURE = /(?<!\d)\d{1,3} (\w+ )?per\b/i;

export function rateUnitInTitle({ preamble }: LoadReport): number | undefined {
  return preamble
    .filter(
      (line) =>
        /\bper\b/i.test(line) && !FIGURE.test(line.replace(/(covid|icd|aged?|under|table|-)[ -]?\d+/gi, '')),
    )
    .map(peopleIn)
    .find(Boolean);
}

/** A header without the `(thousands)` at its end. */
export const withoutMultiple = (header: string): string => header.replace(MULTIPLE, '');

export function multipleIn(text: string): number | undefined {
  const match = !/\bper\b/i.test(text) && MULTIPLE.exec(text);
  return match ? (match[1] ? 1e3 : 1e6) : undefined;
}

export type Count = 'deaths' | 'population';

/** Reads a multiple from words such as `Deaths and population (thousands)` or `population figures are in millions`. */
export function multipleOf(noun: Count, sharer: Count | undefined, text: string): number | undefined {
  const linking = '( (figures|numbers|counts|estimates|is|are|given|shown|expressed))*';
  const phrase = new RegExp(
    `${noun}s?${sharer ? `( and ${sharer})?` : ''}${linking}[ ,:]*\\(?(in )?(thousands|millions)`,
    'i',
  );
  return multipleIn(phrase.exec(text)?.[0] ?? '');
}

/** A unit, and the sentence that gave it. */
export interface Footnoted {
  unit: number;
  sentence: string;
}

const sentencesOf = (lines: string[]): string[] => lines.flatMap((line) => line.split(/[.;](?: +|$)/));

const UNIT_LINE = /^units?: /i;
/** Matches a sentence whose subject is the table's own rates, and in which no figure stands before the unit. */
const RATE_SENTENCE =
  /^(\W|\d|notes?\b)*((all|the|crude|death|mortality|annual|age.(specific|adjusted|standardi[sz]ed)) )*rates?\b\D*(\bper\b|‰)/i;

/** Notes speak of other rates too, so they count only when they name one unit. */
export function footnotedRateUnit({ footnotes = [] }: LoadReport): Footnoted | undefined {
  const found = sentencesOf(footnotes)
    .filter(
      (sentence) => (RATE_SENTENCE.test(sentence) || UNIT_LINE.test(sentence)) && !/births/i.test(sentence),
    )
    .flatMap((sentence) => {
      const unit = peopleIn(sentence);
      return unit ? [{ unit, sentence }] : [];
    });
  return found.every(({ unit }) => unit === found[0]!.unit) ? found[0] : undefined;
}

export function footnotedMultiple(
  { footnotes = [] }: LoadReport,
  noun: Count,
  other?: Count,
): Footnoted | undefined {
  for (const sentence of sentencesOf(footnotes)) {
    const forAll = other && UNIT_LINE.test(sentence) && !/deaths|population/i.test(sentence);
    const unit = forAll ? multipleIn(sentence) : multipleOf(noun, other, sentence);
    if (unit) return { unit, sentence };
  }
  return undefined;
}

const MULTIPLE_WORD = /\b(thousands|millions)\b(?! of\b)|\bin (thousands|millions)\b|['’]000\b/i;

/** Adds a note where the text around a table speaks of a multiple, but the counts were taken as they stand. */
export function noteUnreadMultiple(
  { preamble, footnotes = [] }: LoadReport,
  unused: Column[],
  { caveats }: Notes,
): void {
  const cells = unused.flatMap((column) =>
    column.encoding === 'dictionary' && column.maxCode <= 10 ? textsOf(column) : [],
  );
  const mention = [...sentencesOf([...preamble, ...footnotes]), ...cells].find((text) =>
    MULTIPLE_WORD.test(text),
  );
  if (mention)
    caveats.set('multiple', {
      note: `The file says ${quoted(mention)}, but its counts are taken as they stand.`,
      remedy: advice`If they are in thousands, set ${setting('counts-in', '1000')}, or for one column end its header with "(thousands)".`,
    });
}

export function noteStandardized(
  { preamble, footnotes = [] }: LoadReport,
  rate: Column,
  { caveats }: Notes,
): void {
  const mention = sentencesOf([...preamble, ...footnotes]).find((text) =>
    /age.(standardi[sz]ed|adjusted)/i.test(text),
  );
  if (mention && !/crude|specific/i.test(rate.name))
    caveats.set(
      'standardized',
      `The file says ${quoted(mention)}. Its rates may be standardized for age, and then are not deaths ÷ population.`,
    );
}

export const CAUSE_LINE =
  /^"?(?:[UM]CD - )?(?:(?:underlying )?causes?(?: of death)?|ICD-\d+ [\w ]+|injury [\w &]+|drug\/alcohol induced causes): *(.+?)"?$/i;
/** A cause must be in lower case, since "Deaths from Statistics Canada" names a source. */
const CAUSE_IN_TITLE =
  /\b(?:[Dd]eaths|[Mm]ortality|[Dd]eath rates?) (?:from|due to|caused by) (?!all\b|any\b|the\b)([a-z][a-z '-]*?|COVID(?:-19)?|HIV(?:\/AIDS)?|AIDS)(?= (?:by|in|per|for|among)\b| ?[,(:;."\d]|$)/;

const CAUSE_WORD =
  'cancer|cardiovascular|circulatory|respiratory|heart|stroke|diabetes|dementia|covid|influenza|malaria|tuberculosis|hiv|aids|drug|alcohol|opioid|overdose|suicide|homicide|injury|traffic|firearm|maternal';
const NO_PART_OF_A_CAUSE = 'of|in|on|the|and|all|total|annual|yearly|registered|provisional';
/** Matches `Lung cancer mortality` and `Suicides by age`, but not `COVID-19 deaths are included`. */
const CAUSE_AS_SUBJECT = new RegExp(
  `(?<![\\w-])((?:(?!(?:${NO_PART_OF_A_CAUSE}) )[a-z]+ )?(?:non-)?(?:${CAUSE_WORD})(?:-\\w+)?(?: disease)?)(?: deaths| death rates?| mortality|(?<=cide|dose)s)\\b(?! (?:are|is|were|was)\\b)`,
  'i',
);

function causeInTitle(preamble: string[]): string | undefined {
  const [title = ''] = preamble;
  const ofSeveral = /all.causes?|total (and|deaths)|[ie][nx]cl(\.|ud)/i.test(title);
  return (
    preamble.map((line) => CAUSE_IN_TITLE.exec(line)?.[1]).find(Boolean) ??
    (ofSeveral ? undefined : CAUSE_AS_SUBJECT.exec(title)?.[1])
  );
}

/** The cause that the lines around a table confine it to, as CDC WONDER's notes do. */
export function statedCause({ preamble, footnotes = [] }: LoadReport): string | undefined {
  const named = [...preamble, ...footnotes].flatMap((line) => CAUSE_LINE.exec(line)?.[1] ?? []);
  if (named.length > 0) return named.join('; ');
  const inTitle = causeInTitle(preamble);
  return inTitle && capitalized(inTitle);
}

export const NAMES_A_CAUSE = new RegExp(`\\b(${CAUSE_WORD}|diseases?|neoplasms?)\\b`, 'i');
