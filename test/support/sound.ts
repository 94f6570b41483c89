/** Whether a value holds no NaN or Infinity, as a number or in a text. */
export function isSound(value) {
  if (typeof value === 'number') return Number.isFinite(value);
  if (typeof value === 'string') return !/NaN|Infinity|∞|undefined/.test(value);
  return Object.values(value ?? {}).every(isSound);
}
