/** What could mislead, as a page says it and as a picture does in short. */
export interface Warning {
  text: string;
  caution?: string;
}

export const textsOf = (warnings: Warning[]): string[] => warnings.map(({ text }) => text);
export const cautionsOf = (warnings: Warning[]): string[] => warnings.flatMap(({ caution }) => caution ?? []);
