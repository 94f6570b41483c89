/** Keeps the last item of each key, in the place of the first. Without `keyOf`, items are compared as JSON. */
export const distinctBy = <T>(items: T[], keyOf: (item: T) => unknown = JSON.stringify): T[] => [
  ...new Map(items.map((item) => [keyOf(item), item])).values(),
];
