/** What could mislead. Its text stands under the figure, and its `caution` says it in the picture, in short. */
export interface Warning {
  text: string;
  caution?: string;
}

/** A note that is plain text only explains, so a page folds it away. */
export type Note = string | Warning;
export type Notes = (Note | false | undefined)[];

export const warning = (text: string): Warning => ({ text });
export const isWarning = (note: Notes[number]): note is Warning => typeof note === 'object';
export const isNote = (note: Notes[number]): note is Note => Boolean(note);

/** Each text comes once. */
export const textsOf = (notes: Note[]): string[] => [
  ...new Set(notes.map((note) => (isWarning(note) ? note.text : note))),
];

/** For a figure that cannot name each value that it withholds. */
export const withheldNote = ({ minCount }: { minCount?: number }): string =>
  `Figures that rest on fewer than ${minCount} deaths are withheld, and so are any that would give them back.`;
