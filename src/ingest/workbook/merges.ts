import { group } from 'd3-array';
import { isSumLabel } from '../../vocabulary/labels.ts';
import { isYear } from '../header.ts';
import { readNumber } from '../numbers.ts';
import type { CellRange } from '../staged-file.ts';
import type { SheetGrid } from './grid.ts';

const isNumber = (text: string): boolean =>
  !Number.isNaN(readNumber(text, 'point')) || !Number.isNaN(readNumber(text, 'comma'));

/** Spreads merged labels over the rows of a table, which must come in order. */
export class MergeFiller {
  spreadLabels = false;
  keptNumbers = false;
  private readonly byTop: Map<number, CellRange[]>;
  /** Each field keeps the latest range over it, and the text that the range puts there. */
  private readonly covers: ({ range: CellRange; text: string } | undefined)[] = [];

  /** `names` are those of the fields, and `valued` the fields that mostly hold numbers or dates. */
  constructor(
    private readonly grid: SheetGrid,
    private readonly names: string[],
    private readonly valued: Set<number>,
  ) {
    this.byTop = group(grid.merges, ({ top }) => top);
  }

  fill(row: number, fields: string[]): string[] {
    if (this.byTop.size === 0) return fields;
    for (const range of this.byTop.get(row) ?? []) this.start(range, fields[range.left]!);
    const covering = fields.map((_, field) => this.coverAt(row, field));
    // A note or a subheading that is merged across the table is alone in its row, and stays one cell.
    const owners = new Set(fields.flatMap((text, field) => (text ? [covering[field]?.range ?? field] : [])));
    return fields.map((text, field) => {
      const cover = covering[field];
      if (!cover || (row === cover.range.top && field === cover.range.left)) return text;
      if (owners.size === 1 && owners.has(cover.range)) return '';
      this.spreadLabels ||= cover.text !== '';
      return cover.text;
    });
  }

  private coverAt(row: number, field: number): (typeof this.covers)[number] {
    const cover = this.covers[field];
    return cover && cover.range.bottom >= row ? cover : undefined;
  }

  private start(range: CellRange, value: string): void {
    const { top, left, right } = range;
    if (!value) return;
    const isLabel = !isNumber(value) || (isYear(value) && /\b(year|yr)\b/i.test(this.names[left] ?? ''));
    this.keptNumbers ||= !isLabel;
    for (let field = left; field <= right && !this.coverAt(top, field); field++) {
      // Words would turn a column of numbers into text, and a row of totals is known by its empty labels.
      const takesLabel =
        field === left || (this.grid.filled.has(field) && !this.valued.has(field) && !isSumLabel(value));
      this.covers[field] = { range, text: isLabel && takesLabel ? value : '' };
    }
  }
}
