// The contract between an advice rule and the engine. A rule points and explains, and never edits.
import type { Compiler } from '../analysis/semantics/compilers.js';
import { Program } from '../analysis/program/program.js';
import { unobserved } from '../project/observations.js';
import type { Problem } from '../project/problem.js';
import type { Project } from '../project/project.js';
import type { Node } from '../syntax/nodes.js';
import type { SourceFile } from '../syntax/source-file.js';
import type { Answers } from './answers.js';
import { byPosition } from './outcome.js';
import { plainNote, type PlainNote } from './plain.js';
import type { Screen } from './screening.js';
import { suppressionAt } from './suppressions.js';
import { ADVICE_GROUP } from './transform.js';

/** What other optimizer settings add to a contract's size and gas. A saving is negative. */
export interface OptimizerTrial {
  readonly runs: number;
  readonly size: number;
  readonly deployment: number;
  /** In the median function. */
  readonly call: number;
}

/** A contract as the compiler built it, with this run's fixes. */
export interface Measured {
  readonly path: string;
  readonly name: string;
  readonly compiler: Compiler;
  /** Of the runtime code, in bytes, and the most that it may be. */
  readonly size: number;
  readonly limit: number;
  readonly isNearLimit: boolean;
  readonly trial?: OptimizerTrial | undefined;
}

export interface Note {
  readonly at: Node;
  /** The reason, then the remedy. */
  readonly message: string;
}

export interface AdviceRule {
  readonly id: string;
  readonly group: typeof ADVICE_GROUP;
  readonly summary: string;
  /** Markdown for `solfix explain` and the docs: the cost, the remedy, and when the rule keeps quiet. */
  readonly description: string;
  /** What it wants measured, in a run that compiles. */
  readonly needs?: 'size' | 'trial';
  /** Called once for each file as it was read. `measured` is empty unless a compiler has run. */
  run(file: SourceFile, program: Program, measured: readonly Measured[]): Iterable<Note>;
}

export interface Advice extends Problem {
  readonly rule: string;
}

export function defineAdvice(rule: Omit<AdviceRule, 'group'>): AdviceRule {
  return { ...rule, group: ADVICE_GROUP };
}

/** A rule that fails gives a warning, not an error, since advice never changes the exit code. */
export function adviseOn(
  project: Project,
  rules: readonly AdviceRule[],
  measured: readonly Measured[],
  { covers, answers }: Screen & { readonly answers: Answers },
): { advice: Advice[]; warnings: Problem[] } {
  const program = new Program(project);
  const advice: Advice[] = [];
  const warnings: Problem[] = [];
  for (const file of program.files.filter((candidate) => program.sourceOf(candidate).isTarget)) {
    for (const rule of rules) {
      try {
        program.startClock();
        const run = (): PlainNote[] => Array.from(rule.run(file, program, measured), plainNote);
        const notes = measured.length > 0 ? run() : answers.about(program, file, rule, run);
        for (const { path, start, statement, message } of notes) {
          const home = program.fileAt(path) as SourceFile;
          const position = home.positionAt(start);
          if (covers && !covers(home, position.line)) continue;
          if (suppressionAt(home, [start, statement], rule)) continue;
          advice.push({ rule: rule.id, file: home.name, ...position, message });
        }
      } catch (error) {
        if (process.env.SOLFIX_DEBUG) throw error;
        // The failure may be the moment's, such as a time limit on a busy machine.
        unobserved();
        const message = `${rule.id} has no advice on this file, since it failed: ${(error as Error).message}`;
        warnings.push({ file: file.name, line: 1, column: 1, message });
      }
    }
  }
  return { advice: advice.sort(byPosition), warnings };
}
