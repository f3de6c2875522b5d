// jest starts with the largest files, but the slowest here are small. Left to the end, they would keep one core idle.
import Sequencer from '@jest/test-sequencer';

const SLOWEST = ['fixtures.test.js', 'wrong-rewrites.test.js', 'pr.test.js', 'package.test.js'];

export default class extends Sequencer {
  sort(tests) {
    const isSlow = ({ path }) => SLOWEST.some((name) => path.endsWith(name));
    const sorted = super.sort(tests);
    return [...sorted.filter(isSlow), ...sorted.filter((test) => !isSlow(test))];
  }
}
