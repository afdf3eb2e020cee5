const Sequencer = require('@jest/test-sequencer').default;

const LONGEST = /(?:walk|non-interference|any-query|fuzzing)\.(?:e2e-)?spec\.ts$/;

/** Until it has timed them, jest starts with the largest files. These are small, and would keep one worker long after the others. */
module.exports = class extends Sequencer {
  sort(tests) {
    const sorted = super.sort(tests);
    return [
      ...sorted.filter(({ path }) => LONGEST.test(path)),
      ...sorted.filter(({ path }) => !LONGEST.test(path)),
    ];
  }
};
