import { existsSync, readFileSync } from 'node:fs';

// A busy host takes time from a virtual machine, and work that hops between threads loses the most.
const MUCH = 0.05;
/** A tick is 10 ms, so in a short round one or two of them say nothing. */
const MIN_TICKS = 3;

const rounds = { repeated: 0, keptAnyway: 0 };

function ticks(): { used: number; stolen: number } {
  const line = existsSync('/proc/stat') ? readFileSync('/proc/stat', 'utf8').split('\n', 1)[0]! : '';
  const [user = 0, nice = 0, system = 0, , , , , stolen = 0] = line.split(/ +/).slice(1).map(Number);
  return { used: user + nice + system, stolen };
}

async function withheldDuring(work: () => Promise<void>): Promise<{ stolen: number; share: number }> {
  const before = ticks();
  await work();
  const after = ticks();
  const [used, stolen] = [after.used - before.used, after.stolen - before.stolen];
  return { stolen, share: stolen && stolen / (used + stolen) };
}

/** Gives the number of repeats, which is at most `spare`. */
export async function repeatingIfWithheld(round: () => Promise<void>, spare: number): Promise<number> {
  const { stolen, share } = await withheldDuring(round);
  if (stolen < MIN_TICKS || share <= MUCH) return 0;
  rounds[spare > 0 ? 'repeated' : 'keptAnyway']++;
  return spare > 0 ? 1 + (await repeatingIfWithheld(round, spare - 1)) : 0;
}

/** Runs a suite, and says how long it took and how much the host disturbed it. */
export async function reportingSteal(suite: () => Promise<void>): Promise<string> {
  const started = performance.now();
  const { share } = await withheldDuring(suite);
  const seconds = Math.round((performance.now() - started) / 1000);
  const whole = `It took ${seconds} s, and the host withheld ${Math.round(100 * share)}% of the processor time.`;
  return rounds.repeated + rounds.keptAnyway === 0
    ? whole
    : `${whole} Rounds that lost over ${100 * MUCH}%: ${rounds.repeated} run again, ${rounds.keptAnyway} kept.`;
}
