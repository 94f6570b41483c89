export interface Difference {
  /** Where in the answer, such as `.body.rows[3].rate`. */
  at: string;
  was: unknown;
  is: unknown;
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;
const isTexts = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((one) => typeof one === 'string');

/** The order of keys counts. With `allowNew`, keys and columns may follow the old ones, but a page gains no figure or control. */
export function* differences(was: unknown, is: unknown, allowNew: boolean, at = ''): Generator<Difference> {
  if (!isObject(was) || !isObject(is) || Array.isArray(was) !== Array.isArray(is)) {
    if (was !== is) yield { at, was, is };
    return;
  }
  const [old, now] = [Object.keys(was), Object.keys(is)];
  const mayGrow =
    allowNew && (!Array.isArray(was) || at.endsWith('.columns')) && !/\.(figures|controls)$/.test(at);
  if (old.some((key, index) => key !== now[index]) || (now.length > old.length && !mayGrow)) {
    if (isTexts(was) && isTexts(is))
      yield {
        at,
        was: was.filter((text) => !is.includes(text)),
        is: is.filter((text) => !was.includes(text)),
      };
    else if (Array.isArray(was)) yield { at: `${at}.length`, was: old.length, is: now.length };
    else yield { at: `${at} keys`, was: old, is: now };
    if (Array.isArray(was)) return;
  }
  for (const key of old.filter((one) => one in is))
    yield* differences(was[key], is[key], allowNew, Array.isArray(was) ? `${at}[${key}]` : `${at}.${key}`);
}
