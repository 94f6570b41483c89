/** Says what was skipped, and fails the run for it when GRAUNT_TEST_NO_SKIPS is set. */
export default class SkipReporter {
  onInit({ config }) {
    this.filters = config.tagsFilter ?? [];
  }

  onTestRunEnd(modules) {
    const all = modules.flatMap((module) => [...module.children.allTests()]);
    // Vitest calls the tests that a filter leaves out skipped too, but nobody asked for those.
    const tests = all.filter(({ tags }) => !this.filters.includes(tags.includes('long') ? '!long' : 'long'));
    const inState = (state) => tests.filter((test) => test.result().state === state);
    const skipped = inState('skipped');
    for (const suite of new Set(skipped.map((test) => test.fullName.split(' > ')[0]))) {
      console.log(`Skipped: ${suite}`);
    }
    console.log(
      `${inState('passed').length} passed, ${inState('failed').length} failed, ${skipped.length} skipped`,
    );
    if (this.filters.includes('!long') && tests.length < all.length)
      console.log(`Left out ${all.length - tests.length} long tests, which "npm run test:all" runs too.`);
    if (skipped.length > 0 && process.env.GRAUNT_TEST_NO_SKIPS) {
      console.log('GRAUNT_TEST_NO_SKIPS is set, so a skipped test fails the run.');
      process.exitCode = 1;
    }
  }
}
