// Gathers the licences of the packages whose files the build puts into dist/.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const PREFACE = `Graunt holds code, fonts or data from the packages below, each under its own terms.
Those terms are not Graunt's own licence. Packages in node_modules come with their own notices.`;
const RULE = '='.repeat(80);

const PACKAGE_FOLDER = /^(?:.*\/)?node_modules\/(?:@[^/]+\/)?[^/]+/;
const LICENCE_FILE = /^(?:licen[cs]e|copying)(?:$|[-._])/i;
/** The Apache licence asks that these be passed on too. */
const NOTICE_FILE = /notices?(?:\.md|\.txt)?$/i;

/** These are published with other packages compiled into them, where esbuild cannot see those. */
const INLINED = {
  'accessible-autocomplete': ['core-js', 'preact'],
  'ml-matrix': ['is-any-array', 'ml-array-max', 'ml-array-min', 'ml-array-rescale'],
};

/** The licences of these do not say whose data they hold. */
const ORIGINS = {
  'us-atlas': "The shapes are the US Census Bureau's.",
  'world-atlas': "The shapes are Natural Earth's.",
};

/**
 * The folder, and those of the packages that are compiled into it.
 * @param {string} folder
 * @returns {string[]}
 */
function withInlined(folder) {
  const name = folder.split('node_modules/').at(-1);
  const inlined = (INLINED[name] ?? []).map((other) => {
    const nested = `${folder}/node_modules/${other}`;
    return existsSync(nested) ? nested : folder.slice(0, -name.length) + other;
  });
  return [folder, ...inlined];
}

/**
 * @param {string} folder
 * @returns {string}
 */
function noticeOf(folder) {
  const read = (file) => readFileSync(join(folder, file), 'utf8').replaceAll('\r\n', '\n').trim();
  const files = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => entry.name)
    .sort();
  const textsOf = (pattern) =>
    files
      .filter((file) => pattern.test(file))
      .map(read)
      .filter(Boolean);

  const { name, version, license } = JSON.parse(read('package.json'));
  const licences = textsOf(LICENCE_FILE);
  if (licences.length === 0)
    throw new Error(
      `${name} ${version} is bundled, but ${folder} has no licence file. Add it to EXTERNAL in scripts/build.mjs, or use another package.`,
    );
  const heading = `${RULE}\n${name} ${version}${typeof license === 'string' ? ` (${license})` : ''}\n${RULE}`;
  return [heading, ORIGINS[name], ...licences, ...textsOf(NOTICE_FILE)].filter(Boolean).join('\n\n');
}

/**
 * The notices of the packages that hold these files, by name. It throws if one of them has no licence.
 * @param {string[]} files Paths with forward slashes, as esbuild gives them. Those outside node_modules are Graunt's own.
 * @returns {string}
 */
export function noticesFor(files) {
  const folders = new Set(files.flatMap((file) => PACKAGE_FOLDER.exec(file) ?? []));
  // One version of a package can be installed in several folders.
  const notices = new Set([...folders].flatMap(withInlined).map(noticeOf));
  return `${[PREFACE, ...[...notices].sort()].join('\n\n')}\n`;
}
