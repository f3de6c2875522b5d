// HTML in which whatever is put into a template is text, unless it is `Html` itself.
import { printable } from './printable.js';

export class Html {
  constructor(readonly source: string) {}
}

export type Content = Html | string | number | false | undefined | readonly Content[];

function render(content: Content): string {
  if (content instanceof Html) return content.source;
  if (typeof content === 'object') return content.map(render).join('');
  if (content === false || content === undefined) return '';
  return printable(String(content)).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

// Not named `html`, since prettier would then reflow the templates, and white space matters in a diff.
export function markup(strings: TemplateStringsArray, ...contents: readonly Content[]): Html {
  return new Html(strings.map((piece, index) => piece + render(contents[index])).join(''));
}

/** A message, with what it has in backticks set as code. */
export function prose(message: string): Content {
  return message.split(/`([^`]+)`/).map((part, index) => (index % 2 ? markup`<code>${part}</code>` : part));
}
