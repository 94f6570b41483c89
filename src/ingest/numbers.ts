export type DecimalMark = 'point' | 'comma';

const MISSING =
  /^(\.{1,3}|…|:|[-–—]|n\/?a|n\.a\.|nan|null|\*{1,3}|\[[cxz]\]|suppressed|not applicable|not available|unreliable|missing|#n\/a|#div\/0!|#value!|#ref!|#num!|#null!)$/i;

/** Whether a cell stands for "no value" in a column of numbers or dates. */
export const isMissingMarker = (cell: string): boolean => cell === '' || MISSING.test(cell);

export const isDash = (cell: string): boolean => cell === '-' || cell === '–' || cell === '—';

/** Digits are grouped in threes, or in the Indian twos and a three. A leading zero makes a code, such as 00601. */
function numberPattern(mark: string, otherMark: string): RegExp {
  const grouped = `[1-9]\\d{0,2}(?<group>[${otherMark} '’])(?:(?:\\d{3}\\k<group>)*|(?:\\d{2}\\k<group>)+)\\d{3}`;
  return new RegExp(
    `^[-+]?(?:(?:0|[1-9]\\d*|${grouped})(?:[${mark}]\\d*)?|[${mark}]\\d+)(?:e[-+]?\\d{1,3})?$`,
    'i',
  );
}

const STYLES = {
  point: { code: 46, pattern: numberPattern('.', ','), grouping: /[, '’]/g },
  comma: { code: 44, pattern: numberPattern(',', '.'), grouping: /[. '’]/g },
};

const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));

/** Reads up to 15 bare digits, which one division does exactly. Anything else is NaN. */
function plainNumber(cell: string, markCode: number): number {
  const first = Number(cell.charCodeAt(0) === 45);
  let [digits, mark] = [0, -1];
  if (cell.length === first || cell.length - first > 15) return Number.NaN;
  for (let at = first; at < cell.length; at++) {
    const code = cell.charCodeAt(at);
    if (code >= 48 && code <= 57) digits = digits * 10 + (code - 48);
    else if (code === markCode && mark < 0 && at > first) mark = at;
    else return Number.NaN;
  }
  if (cell.charCodeAt(first) === 48 && cell.length > first + 1 && mark !== first + 1) return Number.NaN;
  return (first ? -digits : digits) / (mark < 0 ? 1 : POWERS_OF_TEN[cell.length - 1 - mark]!);
}

/** Turns full-width and Arabic digits, fixed spaces and the true minus sign into their ASCII forms. */
function inAscii(cell: string): string {
  return cell
    .replace(/[\u00a0\u2009\u202f\u066c]/g, ' ')
    .replace(/[０-９．，－]/g, (sign) => sign.normalize('NFKC'))
    .replace(/[٠-٩۰-۹]/g, (digit) => String(digit.charCodeAt(0) % 16))
    .replace('\u066b', '.')
    .replace('−', '-');
}

/** Gives NaN unless the whole cell is a number written with that decimal mark. */
export function readNumber(cell: string, mark: DecimalMark): number {
  const { code, pattern, grouping } = STYLES[mark];
  const plain = plainNumber(cell, code);
  if (!Number.isNaN(plain) || cell.length > 400) return plain;
  const text = /[^ -~]/.test(cell) ? inAscii(cell) : cell;
  if (!pattern.test(text)) return Number.NaN;
  const bare = text.replace(grouping, '').replace(',', '.');
  const value = Number(bare);
  // More digits than a number holds make an identifier, which must keep them all.
  const identifier = Math.abs(value) > Number.MAX_SAFE_INTEGER && /^[-+]?\d+$/.test(bare);
  return identifier || !Number.isFinite(value) ? Number.NaN : value;
}
