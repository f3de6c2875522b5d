import {
  cost,
  declarations,
  defineTransform,
  edit,
  fix,
  isRefusal,
  oncePerProgram,
  refusal,
  reverts,
  semantics,
  skip,
  tree,
} from '../src/toolkit.js';
import type { Edit, Node, Program, Refusal, RevertSite, SourceFile } from '../src/toolkit.js';
import { shortFormsOf, WORD_BYTES } from './short-revert-strings/wording.js';

const NO_SHORT_FORM = refusal('name', 'it has no short form that keeps its sense and differs from the other messages');

export default defineTransform({
  id: 'short-revert-strings',
  effect: 'revert-data',
  group: 'size',
  summary: 'Shorten revert strings to 32 bytes where custom errors are not available.',
  description: `
    A string of up to 32 bytes is one word in the code. Articles go first, then long words are abbreviated, then the
    prefix goes, then a last phrase that only adds detail. The full text stays as a comment. Messages that differed still
    differ. From 0.8.4, [custom-errors](custom-errors.md) saves more, so this applies only where that cannot.

    It leaves a message that a test or script expects, one that project code may read through \`catch Error\` or by
    decoding revert data, one that is not plain ASCII, and one that has no short form with the same sense. Before 0.8.0
    it leaves one that a contract uses more than once, since there a long string is shared and a short one is not.`,
  lintRules: ['reason-string', 'gas-small-strings'],

  *run(file, program) {
    for (const site of longSitesIn(program, file)) {
      const { call, message = '' } = site;
      const short = obstacleTo(program, site) ?? planOf(program).get(message) ?? NO_SHORT_FORM;
      if (isRefusal(short)) {
        yield skip(call, short);
        continue;
      }
      const noGain = lackOfSaving(program, site);
      yield fix(
        call,
        `${JSON.stringify(message)} becomes ${JSON.stringify(short.text)}`,
        shortening(site, short.text),
        { noGain },
      );
    }
  },
});

function longSitesIn(program: Program, file: SourceFile): RevertSite[] {
  const isWanted = program.sourceOf(file).isTarget && !semantics.availability(program, file, '0.8.4').isAvailable;
  return (isWanted ? reverts.revertSitesIn(program, file) : []).filter(
    ({ argument }) => argument.type === 'StringLiteral' && argument.bytes.length > WORD_BYTES,
  );
}

/** One short form for each message in the whole project, and no two alike. */
const planOf = oncePerProgram((program) => {
  const plan = new Map<string, { text: string }>();
  const taken = new Set<string>();
  const sites = semantics.filesWith(program, ['require (', 'revert (']).flatMap((file) => longSitesIn(program, file));
  for (const message of new Set(sites.map((site) => site.message ?? ''))) {
    const text = shortFormsOf(message).find(
      (form) => !taken.has(form) && reverts.producersOf(program, form).length === 0,
    );
    if (text === undefined) continue;
    taken.add(text);
    plan.set(message, { text });
  }
  return plan;
});

function obstacleTo(program: Program, { call, message = '' }: RevertSite): Refusal | undefined {
  if (/[^\x20-\x7e]|\*\//.test(message))
    return refusal('unsupported', 'the message is not plain ASCII that a comment can hold');
  const [mention] = reverts.mentionsOf(program, message);
  if (mention) return refusal('test', `${mention.at.file.cite(mention.at)} expects this message`);
  const callable = tree.callableOf(call);
  const reader = callable && reverts.readerOfReverts(program, callable);
  return reader && refusal('observed', `the string may be read at ${reader.file.cite(reader)}`, reader);
}

/** The compiler stores a long string once for each contract, however many places use it. */
function lackOfSaving(program: Program, { call, message = '' }: RevertSite): string | undefined {
  const contract = tree.contractOf(call);
  const deployed =
    contract && contract.kind !== 'library' ? semantics.shippedDerivedContractsOf(program, contract) : [];
  const isNear = (node: Node): boolean =>
    tree.contractOf(node) === contract ||
    deployed.some((derived) =>
      semantics.codeOf(program, derived).some((member) => tree.ancestors(node).includes(member)),
    ) ||
    (deployed.length === 0 &&
      semantics.importersOf(program, call.file).includes(node.file) &&
      program.sourceOf(node.file).role !== 'support');
  const uses = reverts.producersOf(program, message).filter(isNear);
  const kept = uses.find(
    (node) => !longSitesIn(program, node.file).some((site) => site.argument === node && !obstacleTo(program, site)),
  );
  if (kept) return `${kept.file.cite(kept)} keeps the long string, so the code would hold both`;
  const callable = tree.callableOf(call);
  const isRepeated =
    uses.length > 1 ||
    (callable?.type === 'ModifierDefinition' && declarations.usesOfModifier(program, callable).some((n) => n > 1));
  return cost.lackOfGain(program, call.file, ({ version }) =>
    isRepeated && !semantics.isAtLeast(version, '0.8.0')
      ? { costs: 'before 0.8.0 a short string is copied into each place that uses it, and a long one is shared' }
      : 'saves',
  );
}

function shortening({ call, argument, message = '' }: RevertSite, text: string): Edit[] {
  const { file, parent: statement } = call;
  const quote = file.textOf(argument).endsWith("'") ? "'" : '"';
  const literal = quote + text.replaceAll('\\', '\\\\').replaceAll(quote, `\\${quote}`) + quote;
  const hasLine = statement?.parent?.type === 'Block' && file.startsLine(statement.start);
  return hasLine
    ? [edit.insertBefore(statement, `// ${message}`), edit.replace(argument, literal)]
    : [edit.replace(argument, `${literal} /* ${message} */`)];
}
