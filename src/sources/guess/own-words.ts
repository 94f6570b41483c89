import { advice, setting } from '../../advice.ts';
import { Fault } from '../../errors.ts';
import { quoted } from '../../format.ts';
import type { LoadedTable } from '../../ingest/report.ts';
import { textsOf } from '../../table/read.ts';
import { type ColumnInfo, columnNamed, squeezed } from '../../table/table.ts';
import { folded } from '../../vocabulary/labels.ts';
import type { Header, PopulationDate } from '../layout.ts';
import type { STATED_MEASURES } from '../recipe/settings.ts';

export type StatedMeasure = (typeof STATED_MEASURES)[number];

/** A statement is the words in which a file says what its values are, and where they stand. */
export interface Statement {
  text: string;
  where: string;
  /** The words leave these measures possible. */
  measures: StatedMeasure[];
}

const NEVER =
  /surviv|expectancy|probabilit|live births|\b[lqe]x\b|\([dpt]x\)|%|percent|^(yr|years)$|lebenserwartung|esperan(ce|za) de vi/;
const OF_DEATHS = /death|mortali|gestorben|sterbe|todes|deces|defuncion|fallec|muerte/;
const OF_OTHER_EVENTS =
  /incidence|prevalence|births?\b|fertility|daly|yl[dl]|cases|admission|expectancy|geborene|naissances|nacimientos/;
const OF_PEOPLE = /(population|bevolkerung|poblacion)\b(?! (division|statistics|regist))/;
const DESCRIBING_COLUMN =
  /^(measure|indicator|element|series|variable|statistics?|structure|units?|unitofmeasure)(name|label)?$/;

/** Gives undefined where the words leave the measure open, and an empty list where they name something else. */
export function measuresMeantBy(label: string): StatedMeasure[] | undefined {
  const text = folded(label);
  const isRate = /\brates?\b|\bper\b/.test(text);
  if (NEVER.test(text)) return [];
  if (OF_DEATHS.test(text)) return isRate ? ['rate'] : OF_PEOPLE.test(text) ? undefined : ['deaths', 'rate'];
  if (OF_OTHER_EVENTS.test(text)) return [];
  return OF_PEOPLE.test(text) && !isRate ? ['population'] : undefined;
}

export function statement(text: string, where: string, telling = text): Statement[] {
  const measures = measuresMeantBy(telling);
  return measures ? [{ text, where, measures }] : [];
}

/** Collects what a file says of values that their header does not name. Without `labelsOf`, it reads only the first row. */
export function statementsOf({ report }: Header, labelsOf?: (column: string) => string[]): Statement[] {
  const inColumns = report.columns
    .filter(({ name }) => DESCRIBING_COLUMN.test(squeezed(name)))
    .flatMap(({ name, firstNonNumber }) =>
      (labelsOf?.(name) ?? [firstNonNumber?.value ?? '']).flatMap((label) =>
        statement(label, `the column ${quoted(name)}`),
      ),
    );
  // A title's subject is its first words. Titles that disagree settle nothing.
  const titles = report.preamble.flatMap((line) =>
    statement(line.replaceAll('"', ''), 'the title', line.split(/\s+/, 3).join(' ')),
  );
  const [title] = titles;
  const isSure = title?.measures.includes('rate')
    ? !report.preamble.some((line) => OF_PEOPLE.test(folded(line)))
    : !report.preamble.some((line) => OF_DEATHS.test(folded(line)));
  if (inColumns.length > 0 || !title || !isSure) return inColumns;
  return [{ ...title, measures: title.measures.includes('rate') ? ['deaths', 'rate'] : title.measures }];
}

/** The day of a population, where its header or what describes it gives the start or the end of the year. */
export function populationDate(file: Header, population?: ColumnInfo): PopulationDate | undefined {
  if (!population) return undefined;
  const texts = [population.name, ...file.report.preamble, ...statementsOf(file).map(({ text }) => text)];
  const said = texts
    .map(folded)
    .filter((text) => OF_PEOPLE.test(text))
    .join('\n');
  if (/\b0?1(st|er|\.| de)? (jan|enero)|\bjanuary 1\b/.test(said)) return 'January';
  return /\b31(st|\.| de)? (de[cz]|dic)|\bdecember 31\b/.test(said) ? 'December' : undefined;
}

const NOUNS = { deaths: 'deaths', rate: 'a death rate', population: 'a population' };

export function contradiction({ text, where }: Statement, measure?: StatedMeasure): string {
  return `${where} calls the values ${quoted(text)}, which is not ${measure ? NOUNS[measure] : 'deaths, a death rate or a population'}.`;
}

export function requireAgreement({ report }: Header, statements: Statement[], measure: StatedMeasure): void {
  const other = statements.find(({ measures }) => !measures.includes(measure));
  if (!other) return;
  const remedy = statements.some(({ where, measures }) => where === other.where && measures.includes(measure))
    ? advice`Keep only the rows of ${NOUNS[measure]}, with ${setting('where')}.`
    : other.measures.length > 0
      ? advice`Say so with ${setting('measure', other.measures[0])} instead.`
      : advice`It can be loaded for Explore with ${setting('plain')}.`;
  throw new Fault('data', advice`${report.file}: ${contradiction(other, measure)} ${remedy}`);
}

/** Refuses a column that is named as deaths or a rate, if its rows are of several measures. */
export function refuseOtherMeasures({ table, report }: LoadedTable): void {
  const column = columnNamed(table, 'measure', 'measure name', 'indicator', 'indicator name');
  const other = (column ? textsOf(column) : []).find(
    (text) => OF_OTHER_EVENTS.test(folded(text)) && !OF_DEATHS.test(folded(text)),
  );
  if (other)
    throw new Fault(
      'data',
      advice`${report.file}: the column "${column!.name}" holds ${quoted(other)}, which is not deaths. Keep only the rows of deaths, with ${setting('where')}, or load it with ${setting('plain')}.`,
    );
}
