import { Fault } from '../../errors.ts';
import { formatNumber } from '../../format.ts';
import { MAX_MERGED_RANGES } from '../limits.ts';
import type { CellRange } from '../staged-file.ts';
import type { Book, Sheet } from './book.ts';
import { type CellFormat, isoText, numberText, PLAIN } from './formats.ts';
import { isStringText, unescaped } from './strings.ts';
import { type Attributes, parseInPieces, requireShort, type XmlHandler } from './xml.ts';

/** A row that holds something. Rows and columns count from 0. */
export interface SheetRow {
  index: number;
  cells: { column: number; text: string }[];
}

/** The report explains how cells of these kinds were read. */
export type Notice = 'error' | 'unsaved' | 'percent' | 'hours' | 'minutes' | 'seconds';

const SHEET_COLUMNS = 2 ** 14;

function positionOf(address: string): { row: number; column: number } {
  const [, letters, digits] = /^\$?([A-Z]{1,3})\$?([1-9]\d{0,8})$/.exec(address.toUpperCase()) ?? [];
  if (!letters) throw new Error('a cell has an impossible address');
  let column = 0;
  for (const letter of letters) column = 26 * column + letter.charCodeAt(0) - 64;
  return { row: Number(digits) - 1, column: column - 1 };
}

const lettersOf = (column: number): string =>
  (column < 26 ? '' : lettersOf(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));

/** Reads a sheet in one pass. A sheet lists its merged ranges after its rows, so they are known only at the end. */
export class SheetReader implements XmlHandler {
  readonly merges: CellRange[] = [];
  /** The address of the first cell of each kind. */
  readonly notices = new Map<Notice, string>();
  private readonly finished: SheetRow[] = [];
  private row: SheetRow = { index: -1, cells: [] };
  private lastFilledRow = -1;
  private rowLength = 0;
  private column = -1;
  private cell: Attributes = {};
  private value = '';
  private hasFormula = false;

  constructor(
    private readonly book: Book,
    private readonly sheet: Sheet,
  ) {}

  async *batches(): AsyncGenerator<SheetRow[]> {
    for await (const _ of parseInPieces(this.book.archive, this.sheet.part, this))
      yield this.finished.splice(0);
  }

  open(name: string, attributes: Attributes, parent?: string): void {
    if (name === 'c' && parent === 'row') this.openCell(attributes);
    else if (name === 'f') this.hasFormula = true;
    else if (name === 'row' && parent === 'sheetData') {
      // A row or a cell with no address follows the one before.
      this.row = { index: attributes.r ? Number(attributes.r) - 1 : this.row.index + 1, cells: [] };
      this.column = -1;
      this.rowLength = 0;
    } else if (name === 'mergeCell' && attributes.ref) this.addMerge(attributes.ref);
  }

  text(text: string, path: string[]): void {
    if (path[2] !== 'row' || !(this.cell.t === 'inlineStr' ? isStringText(path) : path.at(-1) === 'v'))
      return;
    this.value += text;
    requireShort(this.value.length);
  }

  close(name: string): void {
    if (name === 'c') this.closeCell();
    else if (name === 'row' && this.row.cells.length > 0) {
      const { index } = this.row;
      if (!Number.isInteger(index) || index <= this.lastFilledRow)
        throw new Error('its rows are out of order');
      this.finished.push(this.row);
      this.lastFilledRow = index;
      this.row = { index, cells: [] };
    }
  }

  private openCell(attributes: Attributes): void {
    const position = attributes.r ? positionOf(attributes.r) : undefined;
    this.column = position?.column ?? this.column + 1;
    if (position) this.row.index = position.row;
    this.cell = attributes;
    this.value = '';
    this.hasFormula = false;
  }

  private closeCell(): void {
    const text = this.cellText().trim();
    if (!text) return;
    this.rowLength += text.length;
    requireShort(this.rowLength);
    if (this.row.cells.push({ column: this.column, text }) > SHEET_COLUMNS || this.column >= SHEET_COLUMNS)
      throw new Error('a row has more cells than a sheet can hold');
  }

  private cellText(): string {
    const { value, book } = this;
    const { t: type, s: style = 0 } = this.cell;
    if (type === 'str' || type === 'inlineStr') return unescaped(value);
    if (type === 'e') this.notice('error');
    else if (!value && this.hasFormula) this.notice('unsaved');
    if (type === 'e' || !value.trim()) return '';
    if (type === 's') return book.strings.at(Number(value));
    if (type === 'b') return String(value === '1' || value === 'true');
    const format: CellFormat = book.formats[Number(style)] ?? PLAIN;
    if (type === 'd') return isoText(value, format);
    if (!Number.isFinite(Number(value))) return value;
    if (format.kind === 'percent') this.notice('percent');
    if (format.kind === 'duration') this.notice(format.unit);
    return numberText(Number(value), format, book.from1904);
  }

  private notice(kind: Notice): void {
    if (!this.notices.has(kind)) this.notices.set(kind, `${lettersOf(this.column)}${this.row.index + 1}`);
  }

  private addMerge(reference: string): void {
    const [first, last = first] = reference.split(':', 2).map(positionOf);
    const range = { top: first!.row, left: first!.column, bottom: last!.row, right: last!.column };
    if (this.merges.push(range) > MAX_MERGED_RANGES)
      throw new Fault(
        'limit',
        `a sheet has more than ${formatNumber(MAX_MERGED_RANGES)} merged ranges. Save it as CSV.`,
      );
  }
}
