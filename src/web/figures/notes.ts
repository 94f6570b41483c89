// Which of a figure's notes stand under it, and which are folded away.
import type { Content, Panel } from '../../page/page.ts';

const MAX_SHOWN = 2;

export interface PlacedNotes {
  shown: string[];
  /** These cautions had no room, and so come first among the folded notes. */
  further: string[];
  others: string[];
}

/** `said` is what the reader has met above the figure. A caution in it is not shown again. */
export function placeNotes(
  { notes, graveNotes = notes, caution, chart }: Panel,
  said: string[] = [],
): PlacedNotes {
  const texts = chart && caution ? [...said, caution] : said;
  const fresh = graveNotes.filter((note) => !texts.some((text) => text.includes(note)));
  return {
    shown: fresh.slice(0, MAX_SHOWN),
    further: fresh.slice(MAX_SHOWN),
    others: notes.filter((note) => !fresh.includes(note)),
  };
}

/** For each of a page's figures, what its opening sentence and the figures above have said. */
export function saidAbove({ lead, figures }: Content): string[][] {
  let said = lead ? [lead.text] : [];
  return figures.map((figure) => {
    const above = said;
    said = [...above, ...placeNotes(figure, above).shown];
    return above;
  });
}
