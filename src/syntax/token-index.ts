import { tokenize, type Token } from './tokens.js';

/** Every zero is spelled `0`, and every empty string `""`. */
function spell({ kind, text }: Token): string {
  if (kind === 'number') return /^(0x)?[0_.]+(e-?\d+)?$/i.test(text) ? '0' : text;
  if (kind === 'string') return /^(hex|unicode)?(""|'')$/.test(text) ? '""' : text;
  return text;
}

const runs = new Map<string, string[]>();

function spellingsIn(hint: string): string[] {
  let run = runs.get(hint);
  if (!run) runs.set(hint, (run = tokenize(hint).tokens.map(spell)));
  return run;
}

/** Finds runs of tokens in a file, in time that depends on how often they occur and not on the file's length. */
export class TokenIndex {
  private readonly spellings: string[];
  private readonly positions = new Map<string, number[]>();

  constructor(tokens: readonly Token[]) {
    this.spellings = tokens.map(spell);
    this.spellings.forEach((spelling, index) => {
      const known = this.positions.get(spelling);
      if (known) known.push(index);
      else this.positions.set(spelling, [index]);
    });
  }

  has(spelling: string): boolean {
    return this.positions.has(spelling);
  }

  /** The index of the first token of each occurrence. */
  occurrencesOf(hint: string): readonly number[] {
    const run = spellingsIn(hint);
    const lists = run.map((spelling) => this.positions.get(spelling) ?? []);
    if (lists.length <= 1) return lists[0] ?? [];
    const rarest = lists.reduce((a, b) => (b.length < a.length ? b : a));
    const lead = lists.indexOf(rarest);
    return rarest
      .map((index) => index - lead)
      .filter((first) => run.every((spelling, ahead) => this.spellings[first + ahead] === spelling));
  }
}
