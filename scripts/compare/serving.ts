import { scratchFolder } from '../bench/inputs.ts';
import { ADMIN_TOKEN, launch, using } from '../bench/servers.ts';
import { READER } from '../clickhouse/cluster.ts';

/** Runs a built `graunt.js` as a server for as long as `use` takes. */
export function serving(
  program: string,
  args: string[],
  use: (url: string) => Promise<void>,
  store = scratchFolder(),
): Promise<void> {
  // On a busy machine a page that timed out would pass for a changed answer.
  const common = ['--timeout=600', '--port=0', '--workers=2', '--log-level=warn', `--store=${store}`];
  const env = { GRAUNT_ADMIN_TOKEN: ADMIN_TOKEN, GRAUNT_ENGINE_PASSWORD: READER.password };
  return using(
    launch({ command: [process.execPath, program, 'serve', ...common, ...args], cwd: scratchFolder(), env }),
    ({ url }) => use(url),
  );
}
