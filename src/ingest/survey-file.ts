import { isDeepStrictEqual } from 'node:util';
import { Fault } from '../errors.ts';
import { decode } from './encoding.ts';
import type { ReadOptions } from './options.ts';
import { SEPARATORS, type SeparatorName } from './separators.ts';
import type { StagedFile } from './staged-file.ts';
import { withFound } from './stated-options.ts';
import { type Survey, surveyText } from './survey.ts';
import { unpack } from './unpack.ts';

/** Two surveys of one text give the same table and report if they agree in these. */
function outcomeOf({ dialect, preamble, footnotes, headerLine, firstLine, borders }: Survey): unknown[] {
  return [dialect, preamble, footnotes, headerLine, firstLine, borders[0], borders.at(-1)];
}

/** A header that is named is not judged by the same rows as one that is searched for, so only a trial can tell. */
function readsAlike(stage: StagedFile, found: ReadOptions, survey: Survey): boolean {
  const options = withFound(stage.options, found);
  if (isDeepStrictEqual(options, stage.options)) return true;
  try {
    const again = surveyText({ ...stage, options, chunkBytes: Number.POSITIVE_INFINITY });
    return isDeepStrictEqual(outcomeOf(again), outcomeOf(survey));
  } catch (error) {
    if (error instanceof Fault) return false;
    throw error;
  }
}

/** Gives as much of the separator, the quotes and the header as options can say without changing the table. */
function layoutOptions(stage: StagedFile, survey: Survey): ReadOptions {
  const { dialect, declaresSeparator, headerStart, headerLine } = survey;
  // The option `spaces` does not say how many of them make a gap.
  const separator = (Object.keys(SEPARATORS) as SeparatorName[]).find(
    (name) => name !== 'spaces' && !declaresSeparator && SEPARATORS[name] === dialect.separator,
  );
  const syntax: ReadOptions = stage.sheet ? {} : { separator, quotes: 'double' };
  const line = headerStart ?? 0;
  const header: ReadOptions = { headerLine: line, headerRows: headerLine && (headerLine > line ? 2 : 1) };
  const mayNameHeader = stage.sheet?.faithfulHeaderLines?.includes(line) ?? true;
  const candidates = mayNameHeader ? [{ ...syntax, ...header }, syntax] : [syntax];
  return candidates.find((found) => readsAlike(stage, found, survey)) ?? {};
}

/** Unpacks, decodes and surveys a file, and states what that found as options. */
export async function surveyFile(packed: StagedFile): Promise<Survey> {
  const stage = await decode(await unpack(packed));
  const survey = surveyText(stage);
  return { ...survey, stated: withFound(stage.stated, layoutOptions(stage, survey)) };
}
