// npm runs this when it installs a checkout, or a clone of a git URL. It builds, after mending what a global install lacks.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';

/**
 * Runs the npm that started this script, and gives its output.
 * @param {string[]} args
 * @returns {string}
 */
const npm = (...args) =>
  execFileSync(process.execPath, [process.env.npm_execpath, ...args], {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });

/**
 * To get a clone's tools, npm starts a second npm in it. Before npm 12 that one inherits --global, and so puts a link to
 * the clone where the package belongs. The package would be unpacked through the link, and deleted with the clone.
 *
 * Dependencies would be lost in the same way. So package.json bundles one, which makes npm unpack Graunt before them.
 * A tarball goes without, by "prepack", since npm 10 gives a global package with a bundle every platform's binaries.
 * @returns {void}
 */
function undoLinkToClone() {
  const installed = join(npm('root', '--global').trim(), process.env.npm_package_name);
  if (!existsSync(installed) || realpathSync(installed) !== realpathSync('.')) return;
  unlinkSync(installed);
  mkdirSync(installed);
}

// Only the second npm has this variable, so the link that `npm link` makes to a checkout stays.
if (process.env._PACOTE_NO_PREPARE_) undoLinkToClone();

// A global install puts nothing into the folder that it builds.
if (!existsSync('node_modules/esbuild'))
  npm('ci', '--global=false', '--location=project', '--include=dev', '--ignore-scripts');

await import('./build.mjs');
