/** One item for each key: the last that has it, in the place of the first. Without `keyOf`, items are compared as JSON. */
export const distinctBy = <T>(items: T[], keyOf: (item: T) => unknown = JSON.stringify): T[] => [
  ...new Map(items.map((item) => [keyOf(item), item])).values(),
];
