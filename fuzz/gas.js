// `npm run fuzz:gas -- --from 0 --count 100`: random storage code on every path, before and after its fixes.
import { parseArgs } from 'node:util';
import { gasTrial } from './gas-trial.js';

const text = (fallback) => ({ type: 'string', default: fallback });
const { values } = parseArgs({ options: { from: text('0'), count: text('30') } });
const [from, count] = [Number(values.from), Number(values.count)];
let [fixes, failures] = [0, 0];
for (let seed = from; seed < from + count; seed++) {
  const result = await gasTrial(seed);
  fixes += result.fixes;
  if (result.faults.length === 0) continue;
  failures++;
  console.log(`seed ${seed}: ${result.faults.join('; ')}\n${result.after}`);
}
console.log(`${count} programs, ${fixes} fixes, ${failures} failed`);
process.exitCode = failures > 0 ? 1 : 0;
