// Builds dist/. Plain JavaScript, because it runs before anything can load TypeScript.
import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { build } from 'esbuild';
import { noticesFor } from './build-notices.mjs';

// These find files of their own, or are large and seldom needed. The rest is bundled, which loads much sooner.
// saxes is here because it is published without the text of its licence, which a bundle would have to carry.
const EXTERNAL = ['canvas', 'piscina', '@clickhouse/client', 'iconv-lite', 'undici', 'yauzl', 'saxes'];

// zod's entry keeps every translation of its messages alive, which is most of its size.
const englishOnly = {
  name: 'english-only',
  setup: (bundler) => bundler.onLoad({ filter: /zod.v4.locales.index\.js$/ }, () => ({ contents: '' })),
};

rmSync('dist', { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: ['src/cli/main.ts', 'src/worker.ts'],
  // The column cache tells one build of the reader from another by this name.
  entryNames: '[name]-[hash]',
  metafile: true,
  outdir: 'dist',
  bundle: true,
  // So that a library outside the bundle is loaded when it is first needed, and not at the start.
  format: 'cjs',
  platform: 'node',
  target: 'node20',
  logLevel: 'warning',
  // Names stay, so that a stack trace can be read.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  supported: { 'dynamic-import': false },
  plugins: [englishOnly],
  // chartjs-node-canvas must be bundled: installed as a dependency it would pull in the Cairo `canvas`,
  // because npm ignores `overrides` in an installed package.
  external: EXTERNAL,
  define: { 'import.meta.url': 'bundleUrl' },
  banner: { js: "'use strict'; const bundleUrl = require('node:url').pathToFileURL(__filename);" },
});

const [main, worker] = Object.keys(metafile.outputs).map((path) => basename(path));
// Node's compile cache, from version 22 on, covers only what is loaded after it is turned on.
const useCache = "require('node:module').enableCompileCache?.();";
writeFileSync('dist/package.json', '{ "type": "commonjs" }\n');
writeFileSync('dist/graunt.js', `#!/usr/bin/env node\n${useCache}\nrequire('./${main}');\n`, {
  mode: 0o755,
});
writeFileSync('dist/worker.js', `${useCache}\nmodule.exports = require('./${worker}').default;\n`);

const browser = await build({
  entryPoints: ['public/*.js', 'public/*.css', 'public/*.svg'],
  metafile: true,
  outdir: 'dist/static',
  bundle: true,
  format: 'esm',
  minify: true,
  loader: { '.svg': 'copy' },
  external: ['/static/*'],
  logLevel: 'warning',
});

// Copying the few files in use spares every installation the 25 MB of the fonts' packages.
const COPIES = {
  'fonts/regular.ttf': 'source-sans/TTF/SourceSans3-Regular.ttf',
  'fonts/semibold.ttf': 'source-sans/TTF/SourceSans3-Semibold.ttf',
  'fonts/all-400.woff2': 'source-sans/WOFF2/TTF/SourceSans3-Regular.ttf.woff2',
  'fonts/all-600.woff2': 'source-sans/WOFF2/TTF/SourceSans3-Semibold.ttf.woff2',
  'fonts/latin-400.woff2': '@fontsource/source-sans-3/files/source-sans-3-latin-400-normal.woff2',
  'fonts/latin-600.woff2': '@fontsource/source-sans-3/files/source-sans-3-latin-600-normal.woff2',
  'fonts/LICENSE.md': 'source-sans/LICENSE.md',
  'us-atlas/states-10m.json': 'us-atlas/states-10m.json',
  'us-atlas/counties-10m.json': 'us-atlas/counties-10m.json',
  'us-atlas/LICENSE': 'us-atlas/LICENSE',
};
for (const [name, source] of Object.entries(COPIES)) cpSync(`node_modules/${source}`, `dist/${name}`);

const { MAP_SOURCES } = await import('./build-map.mjs');

const inServer = Object.keys(metafile.inputs);
const inBrowser = Object.keys(browser.metafile.inputs);
const assets = [...Object.values(COPIES), ...MAP_SOURCES].map((path) => `node_modules/${path}`);
writeFileSync('dist/THIRD-PARTY-NOTICES.txt', noticesFor([...inServer, ...inBrowser, ...assets]));
// A visitor is sent scripts, fonts and shapes, and need not be told the versions of the server's libraries.
writeFileSync('dist/static/LICENSES.txt', noticesFor([...inBrowser, ...assets]));
