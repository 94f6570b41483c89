import { advice, adviceAmong, type Message, setting, withFlags } from '../advice.ts';
import { Fault } from '../errors.ts';
import { counted } from '../format.ts';
import { nextTurn } from '../turns.ts';
import type { PlacedChunk, Reader } from './chunks.ts';
import { mergeProfiles, type TypeProfile } from './column-readings.ts';
import { maySpellTwice } from './decimals.ts';
import { forcedTypes } from './forced-types.ts';
import { defaultName } from './header.ts';
import { type InferredColumn, inferTypes, settlingOptions } from './infer-types.ts';
import type { DecimalMark } from './numbers.ts';
import type { ReadOptions } from './options.ts';
import { type LoadReport, MAX_LISTED_ROWS, spellingsNote } from './report.ts';
import { findSpellings } from './spellings.ts';
import { withFound } from './stated-options.ts';
import type { Survey } from './survey.ts';
import { COLUMNS_PER_TURN } from './wide-chunks.ts';

export interface Findings {
  columns: InferredColumn[];
  /** The positions of the columns to keep: an empty one with no name is only a trailing separator. */
  kept: number[];
  report: LoadReport;
  /** The reading options that were given, and those that were worked out. */
  options: ReadOptions;
}

/** Several columns may give rise to one remark, which is reported once. */
function reported(remarks: Message[]): Pick<LoadReport, 'remarks' | 'advice'> {
  const byText = new Map(remarks.map((remark) => [withFlags(remark), remark]));
  const withSettings = adviceAmong([...byText.values()]);
  return { remarks: [...byText.keys()], ...(withSettings.length > 0 && { advice: withSettings }) };
}

/** Adds up what a file's chunks found, and keeps none of their cells. */
export class Tally {
  rowCount = 0;
  private emptyRows = 0;
  private readonly profiles: TypeProfile[];
  private readonly missing: number[];
  private readonly skipped: LoadReport['skipped'] = { count: 0, rows: [] };

  constructor(private readonly survey: Survey) {
    this.profiles = survey.dialect.names.map(() => ({ misfits: {} }));
    this.missing = survey.dialect.names.map(() => 0);
  }

  async add(
    { columns, skipped, rowCount, emptyRows, firstLine }: PlacedChunk,
    signal?: AbortSignal,
  ): Promise<void> {
    const rows = skipped.rows.map((row) => ({ ...row, line: row.line + firstLine }));
    if (this.survey.options.strict && rows[0])
      throw new Fault('data', `line ${rows[0].line}: ${rows[0].reason}.`);
    this.skipped.count += skipped.count;
    this.skipped.rows.push(...rows.slice(0, MAX_LISTED_ROWS - this.skipped.rows.length));
    this.rowCount += rowCount;
    this.emptyRows += emptyRows;
    for (const [index, { profile, column }] of columns.entries()) {
      if (index % COLUMNS_PER_TURN === 0) await nextTurn(signal);
      mergeProfiles(this.profiles[index]!, profile, firstLine);
      this.missing[index]! += column.missing;
    }
  }

  /** A column that the user calls numbers holds no codes. */
  private mayHoldCodes(columns: InferredColumn[]): Map<number, DecimalMark> {
    const types = forcedTypes(this.survey.dialect.names, this.survey.options);
    const suspects = new Map<number, DecimalMark>();
    for (const [index, { reading }] of columns.entries()) {
      if (types[index] || (reading !== 'point' && reading !== 'comma')) continue;
      if (maySpellTwice(this.profiles[index]!.endings?.[reading])) suspects.set(index, reading);
    }
    return suspects;
  }

  async finish(file: string, reader: Reader): Promise<Findings> {
    const { survey, rowCount, skipped, profiles } = this;
    const { dialect, options, preamble, footnotes, headerLine } = survey;
    if (skipped.count > Math.max(rowCount, rowCount > 0 ? 10 : 0)) {
      const [{ line, reason }] = skipped.rows as [(typeof skipped.rows)[number]];
      throw new Fault(
        'data',
        advice`line ${line}: ${reason}. Most rows are broken, so check ${setting('separator')} and ${setting('header-line')}.`,
      );
    }
    const remarks = [...survey.remarks];
    if (this.emptyRows > 0) remarks.push(`Passed over ${counted(this.emptyRows, 'empty row')}.`);
    const columns = inferTypes(dialect.names, profiles, {
      separator: dialect.separator,
      options,
      remark: (sentence) => remarks.push(sentence),
    });
    await nextTurn(reader.signal);
    const found = await findSpellings(
      survey,
      this.mayHoldCodes(columns),
      columns.map(({ reading }) => reading),
      reader,
    );
    for (const [index, column] of columns.entries()) {
      if (!found.has(index)) continue;
      column.spellings = found.get(index)!;
      remarks.push(spellingsNote(column.name, column.spellings));
    }
    const kept = [...columns.keys()].filter(
      (index) => profiles[index]!.filled || dialect.names[index] !== defaultName(index),
    );
    const described = kept.map((index) => {
      const { reading: _, wasAmbiguous: __, spellings, ...column } = columns[index]!;
      const { hasWithheld, hasDashes } = profiles[index]!;
      const isNumber = column.type === 'number';
      return {
        ...column,
        missing: this.missing[index]!,
        unit: dialect.units[index] || undefined,
        spellings,
        ...(isNumber && hasWithheld && { hasWithheld }),
        ...(isNumber && hasDashes && { hasDashes }),
      };
    });
    return {
      columns,
      kept,
      options: withFound(survey.stated, settlingOptions(columns)),
      report: {
        file,
        rowCount,
        columns: described,
        headerLine,
        preamble,
        footnotes,
        skipped,
        ...reported(remarks),
      },
    };
  }
}
