// Writes the fixes into copies of real projects, and checks the result apart from solfix's own compile check.
// `npm run corpus -- [names...] [--enable LIST] [--verify] [--diffs FOLDER]`
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual, parseArgs } from 'node:util';
import { Program } from '#src/analysis/program/program.js';
import { prepare } from '#src/pipeline/job.js';
import { runSolc } from '#src/verify/compile/solc.js';
import { checkOut, printTable, PROJECTS, solfix } from './projects.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { enable: { type: 'string' }, verify: { type: 'boolean' }, diffs: { type: 'string' } },
});

const MIN_CONVERTED = { 'openzeppelin-4': 0.9 };

function layoutOf(entries, types) {
  return entries.map(({ label, slot, offset, type }) => {
    const { label: name, members } = types[type];
    return [label, slot, offset, name, members && layoutOf(members, types)];
  });
}

/** What solc says of every contract in the project, tests included, and how many revert strings its sources hold. */
async function survey({ cwd, solc }) {
  const { project } = await prepare({ cwd });
  const program = new Program(project);
  const remappings = [];
  const isWhole = (file, seen = new Set()) =>
    seen.has(file) ||
    (seen.add(file) &&
      file.imports.every(({ value }) => program.imported(file, value) && isWhole(program.imported(file, value), seen)));
  const files = program.files.filter((file) => program.sourceOf(file).isTarget || isWhole(file));
  for (const file of files) {
    for (const { value } of file.imports.filter((directive) => !directive.value.startsWith('.'))) {
      remappings.push(`${file.name}:${value}=${program.imported(file, value).name}`);
    }
  }
  const sources = Object.fromEntries(files.map(({ name, text }) => [name, { content: text }]));
  const settings = { remappings, outputSelection: { '*': { '*': ['abi', 'storageLayout'] } } };
  const output = JSON.parse(await runSolc(solc, JSON.stringify({ language: 'Solidity', sources, settings })));
  const error = output.errors?.find(({ severity }) => severity === 'error');
  if (error) throw new Error(error.formattedMessage);
  const contracts = Object.entries(output.contracts).flatMap(([file, named]) =>
    Object.entries(named).map(([name, { abi, storageLayout }]) => ({
      id: `${file}:${name}`,
      functions: abi.filter(({ type }) => type !== 'event' && type !== 'error'),
      events: abi.filter(({ type }) => type === 'event'),
      layout: layoutOf(storageLayout.storage, storageLayout.types),
    })),
  );
  const strings = files
    .filter((file) => program.sourceOf(file).isTarget)
    .flatMap((file) => file.find('FunctionCall', ['require', 'revert']))
    .filter((call) => ['require', 'revert'].includes(call.expression.name))
    .filter((call) => call.arguments.at(-1)?.type === 'StringLiteral');
  return { contracts, strings: strings.length };
}

function changedInterfaces(before, after, fixes) {
  const has = (...effects) => fixes.some(({ effect }) => effects.includes(effect));
  const parts = ['events', !has('abi', 'accepts-ether') && 'functions', !has('storage-layout') && 'layout'];
  return before.contracts.flatMap((old) => {
    const now = after.contracts.find(({ id }) => id === old.id);
    return parts
      .filter((part) => part && !isDeepStrictEqual(old[part], now?.[part]))
      .map((part) => `${old.id}: ${part}`);
  });
}

async function check(name) {
  const project = checkOut(name);
  const flags = [...project.flags, ...(values.enable ? ['--enable', values.enable] : [])];
  const before = await survey(project);
  const { fixes, skipped, diff, verification } = solfix(project.cwd, [
    ...flags,
    '--write',
    ...(values.verify ? ['--verify', '--offline'] : []),
  ]);
  if (values.diffs) {
    mkdirSync(values.diffs, { recursive: true });
    writeFileSync(join(values.diffs, `${name}.diff`), diff);
  }
  const after = await survey(project);
  const dropped = skipped.filter(({ reason }) => reason === 'failed-verification');
  // What verification dropped is still there to be found, and is dropped again.
  const preview = solfix(project.cwd, flags).fixes;
  const again =
    preview.length === 0
      ? []
      : solfix(project.cwd, [...flags, '--write', ...(values.verify ? ['--verify'] : [])]).fixes;
  const converted = before.strings === 0 ? 1 : 1 - after.strings / before.strings;
  const place = ({ file, line, transform, message }) => `${file}:${line} ${transform}: ${message}`;
  const faults = [
    ...changedInterfaces(before, after, fixes).map((change) => `changed: ${change}`),
    ...verification.unchecked.map(({ file, reason }) => `not compiled: ${file}: ${reason}`),
    ...verification.differences.map((difference) => `differs: ${JSON.stringify(difference)}`),
    ...again.map((fix) => `second run: ${place(fix)}`),
    ...(name in MIN_CONVERTED && converted < MIN_CONVERTED[name] ? ['too few revert strings were converted'] : []),
  ];
  for (const line of [...dropped.map((fix) => `dropped: ${place(fix)}`), ...faults]) console.error(`${name}: ${line}`);
  if (faults.length > 0) process.exitCode = 1;
  const executed = verification.evidence.filter(({ evidence }) => evidence === 'executed').length;
  // `split-require` adds strings.
  const strings = `${Math.max(0, before.strings - after.strings)} of ${before.strings}`;
  return [
    name,
    fixes.length,
    dropped.length,
    values.verify ? executed : '',
    strings,
    faults.length > 0 ? 'FAILED' : 'ok',
  ];
}

const rows = [];
for (const name of positionals.length > 0 ? positionals : Object.keys(PROJECTS)) {
  if (!PROJECTS[name]) throw new Error(`"${name}" is none of ${Object.keys(PROJECTS).join(', ')}`);
  rows.push(await check(name));
}
printTable(['project', 'fixes', 'dropped', 'executed', 'revert strings converted', 'result'], rows);
