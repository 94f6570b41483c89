/** A poll gives up before its test does, so that the failure shows the last value. */
export const POLL_MS = 90_000;
/** For one test or hook. Split a test that needs over 15 seconds, or a busy machine will fail it. */
export const TEST_MS = 110_000;
/** For code that never yields, and for the set-up between two tests. */
export const STUCK_MS = 115_000;
