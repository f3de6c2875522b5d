// A byte that is not part of valid UTF-8, such as a Latin-1 letter in a comment, is held in text as the lone surrogate
// U+DC00 + byte. No valid UTF-8 decodes to one, so every file survives the round trip byte for byte.
import { isUtf8 } from 'node:buffer';
import { SourceError } from '../syntax/text.js';

const STRAY_BYTE = /([\udc80-\udcff])/u;

/** Throws a `SourceError` for content that is not 8-bit text. */
export function decode(bytes: Buffer): string {
  if (looksLikeUtf16(bytes)) throw new SourceError('the file is UTF-16, which solc cannot read; save it as UTF-8', 0);
  if (bytes.includes(0)) throw new SourceError('the file is binary, not Solidity source', 0);
  if (isUtf8(bytes)) return bytes.toString();
  let text = '';
  for (let offset = 0; offset < bytes.length;) {
    const size = [1, 2, 3, 4].find((length) => isUtf8(bytes.subarray(offset, offset + length)));
    text += size ? bytes.toString('utf8', offset, offset + size) : String.fromCharCode(0xdc00 + (bytes[offset] ?? 0));
    offset += size ?? 1;
  }
  return text;
}

/** The bytes of a text from solfix, such as a diff: UTF-8, with any stray bytes of the original put back. */
export function encode(text: string): Buffer {
  const pieces = text.split(STRAY_BYTE);
  return Buffer.concat(
    pieces.map((piece, index) => (index % 2 ? Buffer.of(piece.charCodeAt(0) - 0xdc00) : Buffer.from(piece))),
  );
}

/** Decodes a configuration file or script, which solfix only reads and so can take in UTF-16 too. */
export function decodeLeniently(bytes: Buffer): string {
  const isBigEndian = bytes[0] === 0xfe || bytes[0] === 0;
  return new TextDecoder(looksLikeUtf16(bytes) ? (isBigEndian ? 'utf-16be' : 'utf-16le') : 'utf-8').decode(bytes);
}

export function looksLikeUtf16(bytes: Buffer): boolean {
  const [first, second, third, fourth] = bytes;
  if ((first === 0xff && second === 0xfe) || (first === 0xfe && second === 0xff)) return true;
  return fourth !== undefined && !first === !third && !second === !fourth && !first !== !second;
}
