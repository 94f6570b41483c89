import { scratchFolder } from './scratch.ts';

/**
 * Gives this process what `graunt` gives a child: an empty folder, a store of its own and none of the developer's
 * variables. The function that it returns puts everything back.
 */
export function enterSurroundings({ env = {}, cwd = scratchFolder() } = {}) {
  const [ownEnv, ownFolder] = [process.env, process.cwd()];
  process.env = { PATH: ownEnv.PATH, GRAUNT_STORE: scratchFolder(), ...env };
  process.chdir(cwd);
  return () => {
    process.env = ownEnv;
    process.chdir(ownFolder);
  };
}
