// Builds dist/. Plain JavaScript, because it runs before anything can load TypeScript.
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { build } from 'esbuild';

// These find files of their own, or are large and seldom needed. The rest is bundled, which loads much sooner.
const EXTERNAL = ['canvas', 'piscina', '@clickhouse/client', 'iconv-lite', 'undici', 'yauzl'];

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

await build({
  entryPoints: ['public/*.js', 'public/*.css', 'public/*.svg'],
  outdir: 'dist/static',
  bundle: true,
  format: 'esm',
  minify: true,
  loader: { '.svg': 'copy' },
  external: ['/static/*'],
  logLevel: 'warning',
});

const BROWSER_LICENSES = ['accessible-autocomplete/LICENSE.txt', 'i18n-iso-countries/LICENSE'];
writeFileSync(
  'dist/static/LICENSES.txt',
  BROWSER_LICENSES.map((path) => `${dirname(path)}\n\n${readFileSync(`node_modules/${path}`)}`).join('\n\n'),
);

// Copying the few faces in use spares every installation the 25 MB of their packages.
const FONTS = {
  'regular.ttf': 'source-sans/TTF/SourceSans3-Regular.ttf',
  'semibold.ttf': 'source-sans/TTF/SourceSans3-Semibold.ttf',
  'all-400.woff2': 'source-sans/WOFF2/TTF/SourceSans3-Regular.ttf.woff2',
  'all-600.woff2': 'source-sans/WOFF2/TTF/SourceSans3-Semibold.ttf.woff2',
  'latin-400.woff2': '@fontsource/source-sans-3/files/source-sans-3-latin-400-normal.woff2',
  'latin-600.woff2': '@fontsource/source-sans-3/files/source-sans-3-latin-600-normal.woff2',
  'LICENSE.md': 'source-sans/LICENSE.md',
};
for (const [name, source] of Object.entries(FONTS)) cpSync(`node_modules/${source}`, `dist/fonts/${name}`);

for (const name of ['states-10m.json', 'counties-10m.json', 'LICENSE'])
  cpSync(`node_modules/us-atlas/${name}`, `dist/us-atlas/${name}`);
await import('./build-map.mjs');
