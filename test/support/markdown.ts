const FENCED = /^```(\w*)\n(.*?)^```$/gms;

/** The fenced blocks of a page, as `{ language, text }`. */
export const blocksOf = (page) =>
  [...page.matchAll(FENCED)].map(([, language, text]) => ({ language, text }));

export const proseOf = (page) => page.replace(FENCED, '');
