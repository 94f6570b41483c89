export const DAY_MS = 86_400_000;

/** Writes `2020-03-13` or `2020-03-13 20:48:18`, with milliseconds only where there are some. */
export function formatDate(milliseconds: number, type: 'date' | 'datetime'): string {
  const iso = new Date(milliseconds).toISOString();
  return type === 'date' ? iso.slice(0, 10) : iso.replace('T', ' ').replace(/(\.000)?Z$/, '');
}

/** Reads what `formatDate` writes. Anything else, 30 February included, is NaN. */
export function parseIsoDate(text: string): number {
  const match = /^(\d{4}-\d\d-\d\d)(?:[ T](\d\d:\d\d(?::\d\d(?:\.\d{1,3})?)?)Z?)?$/.exec(text);
  if (!match) return Number.NaN;
  const milliseconds = Date.parse(`${match[1]}T${match[2] ?? '00:00'}Z`);
  return !Number.isNaN(milliseconds) && formatDate(milliseconds, 'date') === match[1]
    ? milliseconds
    : Number.NaN;
}
