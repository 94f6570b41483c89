import { listed } from '../../format.ts';
import type { Picture } from '../figure.ts';
import { loadFontsFor } from './fonts.ts';
import { oneLine } from './text.ts';

/** Readers know these scripts by a language's name. */
const FAMILIAR_NAMES: Record<string, string> = {
  Han: 'Chinese (Han)',
  Hiragana: 'Japanese',
  Katakana: 'Japanese',
  Hangul: 'Korean',
  Devanagari: 'Hindi (Devanagari)',
  Myanmar: 'Burmese',
};

/** These scripts go by their names in Unicode. */
const OTHER_SCRIPTS = `Arabic Hebrew Thai Armenian Georgian Bengali Gurmukhi Gujarati Oriya Tamil Telugu Kannada Malayalam
  Sinhala Lao Khmer Tibetan Mongolian Ethiopic Thaana Syriac Tifinagh Nko Cherokee Canadian_Aboriginal Bopomofo Yi`;

/** Names a character's script, or else gives the character's number, which can be looked up. */
function scriptOf(character: string, scripts: [string, RegExp][]): string {
  return (
    scripts.find(([, letters]) => letters.test(character))?.[0] ??
    `U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`
  );
}

export function missingGlyphNote(characters: string[]): string {
  const scripts = [...Object.keys(FAMILIAR_NAMES), ...OTHER_SCRIPTS.split(/\s+/)].map(
    (script): [string, RegExp] => [
      FAMILIAR_NAMES[script] ?? script.replace('_', ' '),
      new RegExp(`\\p{Script=${script}}`, 'u'),
    ],
  );
  scripts.push(['emoji', /[\p{Extended_Pictographic}\p{Regional_Indicator}]/u]);
  const names = [...new Set(characters.map((character) => scriptOf(character, scripts)))];
  // Marks that scripts share, such as the ideographic comma, are not named, since they come with a script's font.
  const named = names.filter((name) => !name.startsWith('U+'));
  const lacking = named.length > 0 ? listed(named, 12) : listed(names, 4);
  return `Boxes stand for characters that no installed font has: ${lacking}. Install a font for them where Graunt runs, or use the SVG.`;
}

function textsOf({ title, subtitle, source, warning = '', caution = '', chart }: Picture): string[] {
  const texts = new Set([title, subtitle, source, warning, caution]);
  for (const { x, series = '' } of chart.points) texts.add(series).add(typeof x === 'string' ? x : '');
  if ('xScale' in chart) {
    texts.add(chart.xTitle ?? '');
    for (const { label } of chart.periods ?? []) texts.add(label);
  }
  return [...texts].map(oneLine);
}

/** Readies the fonts for a picture, and says what they cannot draw. */
export function glyphNotes(picture: Picture): string[] {
  const missing = loadFontsFor(textsOf(picture));
  return missing.length > 0 ? [missingGlyphNote(missing)] : [];
}
