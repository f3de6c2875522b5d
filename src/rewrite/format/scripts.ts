// A JavaScript or TypeScript test that prettier had formatted stays so when its expectations are rewritten.
import type { Options } from 'prettier';
import { majorVersionOf } from '../../project/manifest.js';
import { prettierSettings } from '../../project/prettier-config.js';
import type { TextFile } from '../../syntax/text.js';

/** `edited` as prettier prints it, with LF. Undefined unless prettier would leave `original` as it is. */
export async function formatScript(original: TextFile, edited: string, root: string): Promise<string | undefined> {
  const isTypeScript = /\.[cm]?tsx?$/.test(original.path);
  const [{ format }, ...plugins] = await Promise.all([
    import('prettier/standalone'),
    import('prettier/plugins/estree'),
    isTypeScript ? import('prettier/plugins/typescript') : import('prettier/plugins/babel'),
  ]);
  const options = {
    // The one default that changed with prettier 3.
    trailingComma: majorVersionOf('prettier', root) === 2 ? 'es5' : 'all',
    ...(await prettierSettings(original.path, root)),
    parser: isTypeScript ? 'typescript' : 'babel',
    plugins,
  } as Options;
  const plain = (text: string): string => text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
  try {
    const wasFormatted = (await format(plain(original.text), options)) === plain(original.text);
    return wasFormatted ? await format(plain(edited), options) : undefined;
  } catch {
    return undefined;
  }
}
