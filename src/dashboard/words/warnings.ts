/** What could mislead, as a page says it and as a picture does in short. */
export interface Warning {
  text: string;
  caution?: string;
}

export const textsOf = (warnings: Warning[]): string[] => warnings.map(({ text }) => text);
export const cautionsOf = (warnings: Warning[]): string[] => warnings.flatMap(({ caution }) => caution ?? []);

/** For a figure that cannot name each value that it withholds. */
export const withheldNote = ({ minCount }: { minCount?: number }): string =>
  `Figures that rest on fewer than ${minCount} deaths are withheld, and so are any that would give them back.`;
