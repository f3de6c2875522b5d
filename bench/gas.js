// Measures what each transform saves: `npm run gas [ids...]`. Writes transforms/gas/<id>.json.
import { writeFileSync } from 'node:fs';
import { gasOf } from './gas-meter.js';
import { figuresFile, rewriteOf, samples } from './gas-samples.js';

async function measure(sample, compiler) {
  const { after, digest, isApplied } = await rewriteOf(sample, compiler);
  if (after === undefined) return [];
  const change = async (values) => {
    const [old, fixed] = [
      await gasOf(sample.text, { ...sample, values }, compiler),
      await gasOf(after, { ...sample, values }, compiler),
    ];
    return { call: fixed.call - old.call, deployment: fixed.deployment - old.deployment };
  };
  const { call, deployment } = await change(sample.values);
  let worst;
  for (const values of sample.worst ?? []) worst = Math.max(worst ?? -Infinity, (await change(values)).call);
  console.log(
    `${sample.id}.${sample.shape}  ${compiler.label}: ${call} (${worst ?? call}) / ${deployment}${isApplied ? '' : ' (left)'}`,
  );
  return [{ shape: sample.shape, compiler: compiler.label, call, worst, deployment, isApplied, digest }];
}

const named = process.argv.slice(2);
for (const id of named.length > 0 ? named : new Set(samples.map((sample) => sample.id))) {
  const rows = [];
  for (const sample of samples.filter((candidate) => candidate.id === id)) {
    for (const compiler of sample.compilers) rows.push(...(await measure(sample, compiler)));
  }
  if (rows.length === 0) throw new Error(`no sample in bench/gas gets a fix from ${id}`);
  writeFileSync(figuresFile(id), `[\n${rows.map((row) => JSON.stringify(row)).join(',\n')}\n]\n`);
}
