const fixedFormats: Intl.NumberFormat[] = [];
const asNeeded = new Intl.NumberFormat('en-US', { maximumFractionDigits: 2, signDisplay: 'negative' });
const small = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 3, signDisplay: 'negative' });
const exact = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 12, signDisplay: 'negative' });
const compact = new Intl.NumberFormat('en-US', {
  notation: 'compact',
  minimumSignificantDigits: 3,
  maximumSignificantDigits: 3,
});
const precise = new Intl.NumberFormat('en-US', {
  maximumFractionDigits: 4,
  maximumSignificantDigits: 4,
  roundingPriority: 'morePrecision',
  signDisplay: 'negative',
});
const exactCompact = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 12 });

const withMinus = (text: string): string => (text.includes('-') ? text.replaceAll('-', '−') : text);

/** Past the trillions, or behind a row of zeros, digits are too many to count. */
export const needsExponent = (value: number): boolean =>
  Number.isFinite(value) && (Math.abs(value) >= 1e15 || (value !== 0 && Math.abs(value) < 1e-5));

/** `6.02e23`, with at most so many digits. */
export function formatExponent(value: number, digits = 12): string {
  if (value === 0) return '0';
  return withMinus(value.toExponential(digits - 1).replace(/\.?0*e\+?/, 'e'));
}

export function formatNumber(value: number, decimals?: number): string {
  // A rate of 0.03 must not pass for none.
  const vanishes =
    decimals !== undefined && decimals <= 1 && value !== 0 && Math.abs(value) < 0.5 / 10 ** decimals;
  if (needsExponent(value) && Math.abs(value) > Number.MAX_SAFE_INTEGER) return formatExponent(value, 6);
  if (needsExponent(value) && Math.abs(value) < 1 && (decimals === undefined || vanishes))
    return formatExponent(value, 3);
  if (decimals === undefined || vanishes)
    return withMinus((Math.abs(value) < 1 ? small : asNeeded).format(value));
  fixedFormats[decimals] ??= new Intl.NumberFormat('en-US', {
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
    signDisplay: 'negative',
  });
  return withMinus(fixedFormats[decimals].format(value));
}

const MAX_EXTRA_DECIMALS = 3;

/** How many decimals tell the bounds of an interval apart, from those of its value up. */
export function intervalDecimals(lower: number, upper: number, decimals: number): number {
  let shown = decimals;
  const readAlike = (): boolean =>
    lower < upper && upper - lower < 10 ** -shown && lower.toFixed(shown) === upper.toFixed(shown);
  while (shown < decimals + MAX_EXTRA_DECIMALS && readAlike()) shown++;
  return shown;
}

/** `81.4 to 121.6`, with more decimals where the bounds would read the same. */
export function formatInterval(lower: number, upper: number, decimals = 0): string {
  const shown = intervalDecimals(lower, upper, decimals);
  return `${formatNumber(lower, shown)} to ${formatNumber(upper, shown)}`;
}

export const formatYear = (value: number): string => formatNumber(value).replaceAll(',', '');

export function formatPrecise(value: number): string {
  // Whole numbers keep every digit for as long as all of them are exact.
  if (needsExponent(value) && !Number.isSafeInteger(value))
    return formatExponent(value, Math.abs(value) < 1 ? 4 : 15);
  return withMinus(precise.format(value));
}

/** A value printed on a chart: `1.23M` from a million up, and `6e23` past the trillions. */
export function formatShort(value: number, decimals?: number): string {
  if (Math.abs(value) >= 999.5e12) return formatExponent(value, 3);
  return Math.abs(value) >= 1e6
    ? withMinus(compact.format(value))
    : formatNumber(value, decimals ?? (Math.abs(value) >= 1000 ? 0 : undefined));
}

/** A round number on an axis. It is never rounded further, or two ticks could read the same. */
export function formatTick(value: number, short: boolean): string {
  if (needsExponent(value)) return formatExponent(value);
  return withMinus((short ? exactCompact : exact).format(value));
}

/** `1 row`, `2,000 rows`. */
export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${formatNumber(count, 0)} ${count === 1 ? singular : plural}`;
}

const ordinals = new Intl.PluralRules('en', { type: 'ordinal' });
const ORDINAL_ENDINGS: Record<string, string> = { one: 'st', two: 'nd', few: 'rd' };

/** `1st`, `12th`, `23rd`. */
export const ordinal = (position: number): string =>
  formatNumber(position, 0) + (ORDINAL_ENDINGS[ordinals.select(position)] ?? 'th');

const list = new Intl.ListFormat('en-GB');

/** `a, b and c`, ending in `and 5 more` past `most`. */
export function listed(items: string[], most = Number.POSITIVE_INFINITY): string {
  return list.format(
    items.length > most
      ? [...items.slice(0, most - 1), `${formatNumber(items.length - most + 1)} more`]
      : items,
  );
}

/** `512 MB`, `1.5 GB`, in units of 1,024. */
export function formatBytes(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  return `${formatNumber(Math.round((10 * bytes) / 1024 ** power) / 10)} ${['bytes', 'kB', 'MB', 'GB'][power]}`;
}

export const shortened = (text: string, longest: number): string =>
  text.length > longest ? `${text.slice(0, longest - 1).toWellFormed()}…` : text;

/** A value from a file, cut to a length that fits a message. */
export const quoted = (text: string): string => `"${shortened(text, 60)}"`;

/** Lists the names of some columns, each in quotes. */
export const quotedNames = (columns: { name: string }[], most?: number): string =>
  listed(
    columns.map(({ name }) => quoted(name)),
    most,
  );

export const capitalized = (text: string): string => text.replace(/^./, (letter) => letter.toUpperCase());
