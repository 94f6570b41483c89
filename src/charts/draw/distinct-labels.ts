import { groups } from 'd3-array';

/** Rewrites texts that were cut to the same `shown` one, so that what differs comes into view. */
type Abridgement = (texts: string[], shown: string) => string[];

/** Keeps the opening, and then only the words that not all the texts have: `Malignant neoplasm of … males`. */
const withoutSharedWords: Abridgement = (texts, shown) => {
  const wordLists = texts.map((text) => text.trim().split(/\s+/));
  const vocabularies = wordLists.map((words) => new Set(words));
  const shared = new Set(wordLists[0]!.filter((word) => vocabularies.every((words) => words.has(word))));
  const opening = shown.slice(0, shown.length / 2).split(' ').length - 1;
  return wordLists.map((words) =>
    words
      .map((word, at) => (at >= opening && shared.has(word) ? '…' : word))
      .join(' ')
      .replace(/…( …)+/g, '…'),
  );
};

/** Drops the letters that all the texts start with. That suits codes, and scripts that are written without spaces. */
const withoutSharedStart: Abridgement = (texts, shown) => {
  const letterLists = texts.map((text) => [...text]);
  const first = letterLists[0]!;
  const differing = first.findIndex((letter, at) => letterLists.some((letters) => letters[at] !== letter));
  const kept = Math.floor(shown.length / 4);
  const from = (differing < 0 ? first.length : differing) - kept;
  if (from <= kept) return texts;
  return letterLists.map((letters) => letters.toSpliced(kept, from - kept, '…').join(''));
};

const withNumbers: Abridgement = (texts) => texts.map((text, index) => `(${index + 1}) ${text}`);

/** A label from a user's file may be huge. */
const MAX_COMPARED_LENGTH = 5000;

/** Cuts each text into lines with `fit`, in such a way that different texts never read the same. */
export function distinctLabels(texts: string[], fit: (text: string) => string[]): string[][] {
  const labels = texts.map((text) => fit(text));
  for (const abridge of [withoutSharedWords, withoutSharedStart, withNumbers]) {
    const alike = groups(labels.keys(), (index) => labels[index]!.join(' ')).filter(([, members]) =>
      members.some((index) => texts[index] !== texts[members[0]!]),
    );
    if (alike.length === 0) break;
    for (const [shown, members] of alike) {
      const whole = members.map((index) => texts[index]!.slice(0, MAX_COMPARED_LENGTH));
      for (const [at, text] of abridge(whole, shown).entries()) labels[members[at]!] = fit(text);
    }
  }
  return labels;
}
