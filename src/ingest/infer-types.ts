import { advice, adviceAmong, type Mention, type Message, setting, withFlags } from '../advice.ts';
import { Fault } from '../errors.ts';
import { listed, quoted } from '../format.ts';
import { formatDate } from '../table/dates.ts';
import { adviceOn } from './advice.ts';
import { isNamedAsCode } from './column-names.ts';
import {
  type ColumnReading,
  isDateReading,
  type LocatedCell,
  READING_PAIRS,
  readingPairsFor,
  type TypeProfile,
  type ValueReading,
} from './column-readings.ts';
import { type DateOrder, hasShortYear, readDate } from './dates.ts';
import { losesZeros } from './decimals.ts';
import { LAST_UPDATE } from './eurostat.ts';
import { forcedTypes } from './forced-types.ts';
import type { DecimalMark } from './numbers.ts';
import type { ForcedType, ReadOptions } from './options.ts';
import type { ColumnReport } from './report.ts';

export interface InferredColumn extends Omit<ColumnReport, 'missing' | 'unit'> {
  reading: ColumnReading;
  /** Both readings of a pair fit the column, and give different values. */
  wasAmbiguous?: boolean;
}

interface FileContext {
  /** A reading is proven when some column fits it and does not fit the other of its pair. */
  provenReadings: Set<ValueReading>;
  separator: string;
  options: ReadOptions;
  remark(sentence: Message): void;
  /** These columns are read with a decimal point that nothing proves. One remark covers them all. */
  assumedPoints: { name: string; value: string }[];
}

const MAX_NAMED_COLUMNS = 4;

type ReadingPair = (typeof READING_PAIRS)[number];

const fittingReadings = ({ misfits }: TypeProfile, pair: ReadingPair): ValueReading[] =>
  pair.filter((reading) => !misfits[reading]);

/** The cell at which the last of these readings stopped fitting. */
function lastMisfit({ misfits }: TypeProfile, readings: readonly ValueReading[]): LocatedCell {
  return readings
    .map((reading) => misfits[reading]!)
    .reduce((last, seen) => (seen.line > last.line ? seen : last));
}

/** Chooses between two readings that both fit. The user's word comes first, then the file's other columns. */
function chooseReading(
  name: string,
  { line, value }: LocatedCell,
  pair: ReadingPair,
  { provenReadings, separator, options, assumedPoints }: FileContext,
): ValueReading {
  const dates = isDateReading(pair[0]);
  const told = dates ? options.dateOrder : options.decimal;
  if (told) return told;
  const proven = pair.filter((reading) => provenReadings.has(reading));
  if (proven.length === 1) return proven[0]!;
  if (dates && name === LAST_UPDATE) return 'dmy';
  const where = `line ${line}: in the column ${quoted(name)}, ${quoted(value)}`;
  if (dates) {
    throw new Fault(
      'data',
      advice`${where} could have the day or the month first, and no date in the file settles it. Set ${setting('date-order')} to dmy or mdy.`,
    );
  }
  // Where the comma is the decimal mark, spreadsheets separate with semicolons.
  if (proven.length === 0 && (separator === ',' || (separator !== ';' && !value.includes(',')))) {
    if (separator !== ',' || value.includes(',')) assumedPoints.push({ name, value });
    return 'point';
  }
  throw new Fault(
    'data',
    advice`${where} could hold a decimal mark or a thousands separator, and no number in the file settles it. Set ${setting('decimal')} to point or comma.`,
  );
}

function assumedPointRemark([first, ...others]: FileContext['assumedPoints']): Message {
  const { name, value } = first!;
  const names = listed(
    others.map((other) => quoted(other.name)),
    MAX_NAMED_COLUMNS,
  );
  const likewise = others.length > 0 ? ` The same goes for ${names}.` : '';
  return advice`In ${quoted(name)}, ${value} is read as ${value.replaceAll(',', '')}, with a point as the decimal mark. ${setting('decimal', 'comma')} reads it the other way.${likewise}`;
}

const asNumbers = (name: string): Mention => ({
  ...setting('type', quoted(`${name}=number`)),
  field: 'type_number',
});

function withAdvice(cell: LocatedCell, remedy: Message): ColumnReport['firstNonNumber'] {
  const [wording] = adviceAmong([remedy]);
  return { ...cell, advice: withFlags(remedy), ...(wording && { wording }) };
}

function intendedText(name: string, { first }: TypeProfile, remedy: Message): InferredColumn {
  return { name, type: 'text', reading: 'text', firstNonNumber: first && withAdvice(first, remedy) };
}

/** Makes a column text when neither numbers nor dates fit all its values. */
function fallbackText(name: string, profile: TypeProfile, { remark }: FileContext): InferredColumn {
  const { line, value } = lastMisfit(profile, READING_PAIRS.flat());
  const nonNumber = lastMisfit(profile, READING_PAIRS[0]);
  const wanted = nonNumber.line < line ? 'date' : 'number';
  // Codes with leading zeros, and long identifiers, are text on purpose.
  const flaw =
    profile.mostlyValues && !/^\d+$/.test(value)
      ? advice`line ${line} holds ${quoted(value)}. ${adviceOn(name, value, wanted)}`
      : undefined;
  if (flaw) remark(advice`The column ${quoted(name)} is text, because ${flaw}.`);
  const remedy = /^0\d+$/.test(nonNumber.value)
    ? advice`${asNumbers(name)} drops its leading zeros`
    : adviceOn(name, nonNumber.value, 'number');
  return {
    name,
    type: 'text',
    reading: 'text',
    flaw: flaw && withFlags(flaw),
    firstNonNumber: withAdvice(nonNumber, remedy),
  };
}

function forcedTypeFault(name: string, profile: TypeProfile, type: 'number' | 'date'): Fault {
  const { line, value } = lastMisfit(profile, readingPairsFor(type).flat());
  return new Fault(
    'data',
    advice`line ${line}: ${setting('type')} makes ${quoted(name)} a column of ${type}s, but it holds ${quoted(value)}. ${adviceOn(name, value, type)}.`,
  );
}

function remarkOnDates(
  name: string,
  { first, zoned }: TypeProfile,
  order: DateOrder,
  { options, remark }: FileContext,
): void {
  if (first && hasShortYear(first.value))
    remark(`Two-digit years in ${quoted(name)} are read as 1969 to 2068.`);
  if (!zoned) return;
  const read = formatDate(readDate(zoned.value, order, options.timeZone), 'datetime');
  const example = `${quoted(zoned.value)} on line ${zoned.line} is read as ${read}`;
  remark(
    options.timeZone === 'keep'
      ? `Times in ${quoted(name)} are taken as written, without their offsets from UTC: ${example}.`
      : advice`Times in ${quoted(name)} are moved to UTC, which can change their day and year: ${example}. ${setting('time-zone', 'keep')} takes them as written.`,
  );
}

function inferType(
  name: string,
  profile: TypeProfile,
  type: ForcedType | undefined,
  context: FileContext,
): InferredColumn {
  const { first, filled, ambiguous, timed, endings } = profile;
  if (type === 'text') return intendedText(name, profile, advice`${setting('type')} makes it text`);
  if (!type && !first && filled?.value === 'NA') return { name, type: 'text', reading: 'text' };
  const pair = readingPairsFor(type).find((one) => fittingReadings(profile, one).length > 0);
  if (!pair && type) throw forcedTypeFault(name, profile, type);
  if (!pair) return fallbackText(name, profile, context);
  const fits = fittingReadings(profile, pair);
  if (!type && isNamedAsCode(name) && losesZeros(endings?.[fits[0] as DecimalMark])) {
    const remedy = advice`${asNumbers(name)} reads it as numbers`;
    context.remark(
      advice`The column ${quoted(name)} is named as codes, so it is text and keeps their spelling. ${remedy}.`,
    );
    return intendedText(name, profile, remedy);
  }
  const wasAmbiguous = fits.length > 1 && ambiguous !== undefined;
  const reading = wasAmbiguous ? chooseReading(name, ambiguous, pair, context) : fits[0]!;
  if (reading === 'comma') context.remark('A comma is read as the decimal mark where a column calls for it.');
  if (!isDateReading(reading)) return { name, type: 'number', reading, wasAmbiguous };
  if (fits.length === 1 || ambiguous)
    context.remark(`Dates in ${quoted(name)} have the ${reading === 'dmy' ? 'day' : 'month'} first.`);
  remarkOnDates(name, profile, reading, context);
  return { name, type: timed ? 'datetime' : 'date', reading, wasAmbiguous };
}

/** Gives the options that settle the ambiguous columns as they were settled, where one value does it for all. */
export function settlingOptions(columns: InferredColumn[]): ReadOptions {
  const chosen = new Set(columns.filter(({ wasAmbiguous }) => wasAmbiguous).map(({ reading }) => reading));
  const onlyOf = <R extends ValueReading>(pair: readonly R[]): R | undefined => {
    const used = pair.filter((reading) => chosen.has(reading));
    return used.length === 1 ? used[0] : undefined;
  };
  return { decimal: onlyOf(READING_PAIRS[0]), dateOrder: onlyOf(READING_PAIRS[1]) };
}

/** Decides each column's type from all of its values, or checks them against the type that the user gave. */
export function inferTypes(
  names: string[],
  profiles: TypeProfile[],
  file: Omit<FileContext, 'provenReadings' | 'assumedPoints'>,
): InferredColumn[] {
  const types = forcedTypes(names, file.options);
  const fits = profiles.flatMap((profile) => READING_PAIRS.map((pair) => fittingReadings(profile, pair)));
  const context: FileContext = {
    ...file,
    assumedPoints: [],
    provenReadings: new Set(fits.filter(({ length }) => length === 1).flat()),
  };
  const columns = names.map((name, index) => inferType(name, profiles[index]!, types[index], context));
  if (context.assumedPoints.length > 0) file.remark(assumedPointRemark(context.assumedPoints));
  return columns;
}
