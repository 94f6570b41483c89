// Which places a typed text may mean, the likeliest first.
import { isFiller, plainWords, TYPED_NAMES } from '../../src/mortality/country-names.ts';

const plain = (text) => plainWords(text).join(' ');

const spellingsOf = (name) =>
  [...new Set([plain(name), plain(name).replaceAll('saint ', 'st ')])].map((text) => ({
    name,
    text,
    words: text.split(' '),
  }));

/** From the best kind of match to the worst. */
const MATCHES = [
  ({ text }, typed) => text === typed.text,
  ({ text }, typed) => text.startsWith(typed.text),
  ({ words }, typed) => typed.words.every((start) => words.some((word) => word.startsWith(start))),
  ({ text }, typed) => typed.text.length > 2 && text.includes(typed.text),
];

/** `places` have a `code` and a `name`. Each one found also tells what it was `foundBy`, and whether that `isExact`. */
export function placeFinder(places) {
  const [namesByCode, codesByName] = [new Map(), new Map()];
  for (const [code, name] of TYPED_NAMES) {
    namesByCode.set(code, [...(namesByCode.get(code) ?? [code]), name]);
    codesByName.set(plain(name), code);
  }
  const entries = places.map((place) => {
    // A file may give a country a code of its own, or none.
    const others = namesByCode.get(place.code) ?? namesByCode.get(codesByName.get(plain(place.name))) ?? [];
    return {
      place,
      lists: [[place.name], [place.code, ...others]].map((names) => names.flatMap(spellingsOf)),
    };
  });

  return (text) => {
    const words = plainWords(text);
    const telling = words.filter((word) => !isFiller(word));
    const typed = { text: words.join(' '), words: telling.length > 0 ? telling : words };
    const found = new Map();
    // The name on show goes before the other names.
    for (const matches of MATCHES)
      for (const list of [0, 1])
        for (const { place, lists } of entries) {
          const spelling = !found.has(place) && lists[list].find((one) => matches(one, typed));
          if (spelling)
            found.set(place, { ...place, foundBy: spelling.name, isExact: matches === MATCHES[0] });
        }
    return [...found.values()];
  };
}
