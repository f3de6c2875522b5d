// The format of a fixture.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import type { FixOptions } from '../pipeline/options.js';
import { namesIn } from '../project/disk.js';

/**
 * A case is `<name>.input.sol` and `<name>.output.sol`, in a folder that is named after the transform to run. Three
 * kinds of comment in the input mean something:
 *
 *     // fixture: --solc 0.8.19 --optimizer-runs 200     flags; --only replaces the folder's name
 *     // file: test/Vault.t.sol                          starts another file, in any language
 *     a[i++] = 0; // left: some words                    a skip on this line has these words in its reason or message
 *
 * `// hidden file: X.sol` starts a file that the compiler gets and solfix does not, like a missing dependency.
 */
export interface Fixture {
  readonly name: string;
  readonly transform: string;
  readonly input: string;
  readonly output: string;
}

export interface Part {
  readonly name: string;
  /** The line that starts it. */
  readonly marker: string;
  readonly text: string;
  readonly isHidden: boolean;
}

/** The cases in each folder under `root`. */
export function fixturesIn(root: string): Fixture[] {
  return namesIn(root).flatMap((transform) =>
    namesIn(join(root, transform))
      .filter((file) => file.endsWith('.input.sol'))
      .map((file) => file.slice(0, -'.input.sol'.length))
      .map((stem) => ({
        name: `${transform}/${stem}`,
        transform,
        input: join(root, transform, `${stem}.input.sol`),
        output: join(root, transform, `${stem}.output.sol`),
      })),
  );
}

export function partsOf(text: string): Part[] {
  const [first = '', ...rest] = text.split(/^(\/\/ (?:hidden )?file: .+\r?\n)/m);
  const parts = [{ name: 'Case.sol', marker: '', text: first, isHidden: false }];
  for (let index = 0; index < rest.length; index += 2) {
    const marker = rest[index] ?? '';
    const name = marker.slice(marker.indexOf(':') + 1).trim();
    parts.push({ name, marker, text: rest[index + 1] ?? '', isHidden: marker.startsWith('// hidden') });
  }
  return parts;
}

export function optionsOf(fixture: Fixture): FixOptions {
  const line = /^\/\/ fixture: (.*)$/m.exec(readFileSync(fixture.input, 'utf8'))?.[1] ?? '';
  const [text, flag] = [{ type: 'string' }, { type: 'boolean' }] as const;
  const { values } = parseArgs({
    args: line.split(/\s+/).filter(Boolean),
    options: { only: text, solc: text, format: text, 'optimizer-runs': text, 'via-ir': flag, 'ignore-gain': flag },
  });
  const runs = values['optimizer-runs'];
  return {
    only: values.only === 'default' ? undefined : (values.only ?? fixture.transform).split(','),
    solc: values.solc,
    format: values.format as FixOptions['format'],
    optimizerRuns: runs === undefined || runs === 'off' ? runs : Number(runs),
    viaIR: values['via-ir'],
    ignoreGain: values['ignore-gain'],
  };
}

/** The lines of a file that ask for a skip, with the words that each asks for. */
export function expectedSkips({ text }: Part): { line: number; words: string }[] {
  return text.split(/\r\n|\n/).flatMap((content, index) => {
    const words = /\/\/ left: (.+)$/.exec(content)?.[1];
    return words === undefined ? [] : { line: index + 1, words: words.trim() };
  });
}
