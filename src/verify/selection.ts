// The fixes that still stand, and what the project looks like with some of them taken out.
import type { Project } from '../project/project.js';
import { quietingAdvice, type AppliedFix, type Outcome, type Rejection } from '../rewrite/outcome.js';
import type { Result } from './result.js';
import { withChanges, withImports } from './snapshot.js';

/** A trial's result is only compiled and run, so it need not be formatted. */
export type Rewrite<T extends Outcome> = (rejections: ReadonlyMap<string, Rejection>, isTrial: boolean) => Promise<T>;

export interface Fixed<T extends Outcome = Outcome> extends Result {
  readonly outcome: T;
}

const ON_TRIAL: Rejection = { reason: 'failed-verification', message: 'it is left out of a trial' };

export class Selection<T extends Outcome> {
  private readonly rejections = new Map<string, Rejection>();
  private standing: Promise<Fixed<T>> | undefined;

  constructor(
    private readonly original: Project,
    private readonly rewrite: Rewrite<T>,
  ) {}

  current(): Promise<Fixed<T>> {
    return (this.standing ??= this.rewritten(new Map(this.rejections), false));
  }

  without(fixes: readonly AppliedFix[]): Promise<Fixed<T>> {
    if (fixes.length === 0) return this.current();
    return this.rewritten(new Map([...this.rejections, ...fixes.map(({ id }) => [id, ON_TRIAL] as const)]), true);
  }

  drop({ id, transform }: AppliedFix, reason: Rejection['reason'], cause: string): void {
    this.rejections.set(id, { reason, message: `${cause}; ${quietingAdvice(transform)}` });
    this.standing = undefined;
  }

  get dropped(): number {
    return this.rejections.size;
  }

  private async rewritten(rejections: ReadonlyMap<string, Rejection>, isTrial: boolean): Promise<Fixed<T>> {
    const outcome = await this.rewrite(rejections, isTrial);
    return {
      outcome,
      project: withChanges(this.original, outcome.changes),
      changed: outcome.fixes.flatMap(({ ranges }) => ranges.filter(({ isShared }) => !isShared)),
      effectsIn: (paths) => new Set(outcome.fixes.filter((fix) => touches(fix, paths)).map(({ effect }) => effect)),
    };
  }
}

function touches({ ranges }: AppliedFix, paths: ReadonlySet<string>): boolean {
  return ranges.some(({ path }) => paths.has(path));
}

/** The fixes that edit these files or anything that they import. */
export function fixesUnder({ project, outcome }: Fixed, roots: readonly string[]): AppliedFix[] {
  const paths = new Set(withImports(project, roots).map(({ path }) => path));
  return outcome.fixes.filter((fix) => touches(fix, paths));
}

export function otherThan<F>(all: readonly F[], kept: readonly F[]): F[] {
  const keep = new Set(kept);
  return all.filter((item) => !keep.has(item));
}
