import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { createCanvas, GlobalFonts } from 'canvas';
import { LRUCache } from 'lru-cache';
import { packagePath } from '../../paths.ts';
import { fontFolders } from './font-folders.ts';

/** Each weight is a family of its own, because the canvas picks unreliably among the weights of one. */
export const FAMILIES = { 400: 'GrauntRegular', 600: 'GrauntSemibold' };

// Latin, Greek and Cyrillic look the same on every machine. Other scripts come from installed fonts.
GlobalFonts.registerFromPath(packagePath('dist/fonts/regular.ttf'), FAMILIES[400]);
GlobalFonts.registerFromPath(packagePath('dist/fonts/semibold.ttf'), FAMILIES[600]);

/** A font may lack these characters. The pattern leaves out plain Latin, which the bundled font has, and what is never drawn. */
const DOUBTFUL = /[^\0-\u017f\u2013\u2014\u2018\u2019\u201c\u201d\u2026\u2212\s\p{DI}\ufffe\uffff]/gu;
const OTHER_SCRIPTS = /[^ -\u052f\u1e00-\u20bf]/u;
/** Unicode promises never to assign this character, so it is drawn as the box that stands for a missing glyph. */
const NONCHARACTER = '\u{10ffff}';
/** No picture has room for this many characters. */
const MAX_CHECKED_CHARACTERS = 5000;

const ruler = createCanvas(1, 1).getContext('2d');

function outlineOf(character: string): string {
  // At this size, no real glyph measures the same as the box of a missing one.
  ruler.font = `1000px ${FAMILIES[400]}`;
  const metrics = ruler.measureText(character);
  return [
    metrics.width,
    metrics.actualBoundingBoxLeft,
    metrics.actualBoundingBoxRight,
    metrics.actualBoundingBoxAscent,
    metrics.actualBoundingBoxDescent,
  ].join();
}

const outlines = new LRUCache<string, string>({ max: 2 * MAX_CHECKED_CHARACTERS, memoMethod: outlineOf });
const isBox = (character: string): boolean => outlines.memo(character) === outlines.memo(NONCHARACTER);

let hasInstalledFonts = false;

function loadInstalledFonts(): void {
  hasInstalledFonts = true;
  for (const folder of fontFolders(process.platform, process.env, homeFolder()).filter(existsSync))
    GlobalFonts.loadFontsFromDir(folder);
  outlines.clear();
}

/** A container may run under a user id that has no entry in /etc/passwd. */
function homeFolder(): string | undefined {
  try {
    return homedir();
  } catch {
    return undefined;
  }
}

/**
 * Loads the installed fonts if these texts need them, and returns the characters that no font has.
 * Reading the font folders is slow, so Latin texts never cause it. Call it before the texts are measured.
 */
export function loadFontsFor(texts: string[]): string[] {
  const characters = [...new Set(texts.join(' ').match(DOUBTFUL))].slice(0, MAX_CHECKED_CHARACTERS);
  if (!hasInstalledFonts && characters.some((one) => OTHER_SCRIPTS.test(one) || isBox(one)))
    loadInstalledFonts();
  return characters.filter(isBox);
}
