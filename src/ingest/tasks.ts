import { Transferred } from '../pool/transfer.ts';
import { codedTextColumn } from '../table/build.ts';
import { dictionaryOf } from '../table/dictionary.ts';
import type { Memory } from '../table/memory.ts';
import { concatColumns } from '../table/reshape.ts';
import type { Column, ColumnInfo } from '../table/table.ts';

export { readChunk } from './chunk.ts';
export { surveyText } from './survey.ts';
export { surveyFile } from './survey-file.ts';

/** A chunk with no text in a text column was taken for numbers, all missing. */
export function joinColumn({
  info,
  parts,
  memory,
}: {
  info: ColumnInfo;
  parts: Column[];
  memory: Memory;
}): Transferred<Column> {
  const typed = (part: Column): Column =>
    info.type === 'text' && part.type !== 'text'
      ? codedTextColumn(info.name, new Uint8Array(part.data.length), dictionaryOf([], 'private'), 'private')
      : ({ ...part, type: info.type } as Column);
  return new Transferred(concatColumns(parts.map(typed), memory));
}
