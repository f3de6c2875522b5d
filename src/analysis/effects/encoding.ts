// Where ABI-encoding a value from storage gives other bytes than encoding it from memory.
import type { Node } from '../../syntax/nodes.js';
import { versionsOf } from '../semantics/compilers.js';
import { hasCoderV2 } from './data-uses.js';
import type { Program } from '../program/program.js';

/** Before 0.8.15, ABI coder v2 adds a word to an empty string or `bytes` that it takes from storage. */
export function padsEmptyText(program: Program, node: Node): boolean {
  const versions = versionsOf(program, node.file);
  return !versions.allFrom('0.8.15') && hasCoderV2(program, node, versions.anyFrom('0.8.0'));
}
