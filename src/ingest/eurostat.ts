/** Eurostat packs a row's keys into its first field, under a name such as `unit,sex,age,geo\time`. */
export function packedKeys(firstName: string | undefined): string[] | undefined {
  return /^(\w+(?:,\w+)+)\\\w+$/.exec(firstName ?? '')?.[1]?.split(',');
}

/** Small letters give a value's status, such as the `e` of an estimate. Capitals after `@` say why it is withheld. */
const FLAGGED = /^\s*(:|-?[\d.,]+) ?(?:[a-z]+|(?:[a-z]+ ?)?@[A-Z]+)\s*$/;

/** Gives each key its own field, and drops the flags after values. */
export function unpackRow([keys, ...values]: string[]): string[] {
  return [...keys!.split(','), ...values.map((value) => value.replace(FLAGGED, '$1'))];
}

/** In Eurostat's SDMX-CSV this column has the day first. It holds one date, so no other date could show that. */
export const LAST_UPDATE = 'LAST UPDATE';
