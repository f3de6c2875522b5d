// Shortens a message as a person would: spare words go first, then the prefix, and the sense stays.
import { ARTICLE, PREFIX } from '../custom-errors/naming.js';

export const WORD_BYTES = 32;
// Less than this seldom says what went wrong.
const MIN_BEGINNING = 14;

const ABBREVIATIONS: [RegExp, string][] = [
  [/\b(is |are )?(greater|more|higher|larger) than or equal to\b/gi, '>='],
  [/\b(is |are )?(less|lower|smaller) than or equal to\b/gi, '<='],
  [/\b(is |are )?(greater|higher|larger) than\b/gi, '>'],
  [/\b(is |are )?(less|lower|smaller) than\b/gi, '<'],
  [/ ha(?:s|ve) (already|not(?: yet)?) been\b/g, ' $1'],
  [/ (is|are|was|has been|have been|does|did)(?= (not|already)\b)/g, ''],
  [/\b(m)aximum\b/gi, '$1ax'],
  [/\b(m)inimum\b/gi, '$1in'],
  [/\b(t)ransaction\b/gi, '$1x'],
  [/\b(p)arameter/gi, '$1aram'],
  [/\b(a)rgument/gi, '$1rg'],
  [/\b(a)ddress\b/gi, '$1ddr'],
  [/ (is|are|was|has been|have been)(?= )/g, ''],
];

// Cutting one of these off could turn a message into its opposite, or make it claim too much.
const QUALIFIER =
  /\b(not?|nor|non|never|cannot|only|unless|except|without|if|when|while|until|before|after)\b|n't|[<>=]/i;
const LAST_PHRASE = / (for|from|in|of|on|to|by|with|at|during) (?!.* (for|from|in|of|on|to|by|with|at|during) ).*$/;

/** The text with one more thing left out each time. */
function trimmings(text: string): string[] {
  const words = text.replace(/\.$/, '').split(/ +/);
  const plain = words.filter((word, index) => !ARTICLE.test(word) || index === words.length - 1).join(' ');
  const forms = [text, words.join(' '), plain];
  for (const [pattern, short] of ABBREVIATIONS) forms.push((forms.at(-1) ?? '').replace(pattern, short));
  return forms;
}

/** A message's first clause, or all but its last phrase, where the rest only adds detail. */
function beginnings(text: string): string[] {
  const clause = text.split(/[,.;:!] | \(| - /)[0] ?? '';
  return [clause, clause.replace(LAST_PHRASE, '')].filter(
    (start) => start !== text && start.length >= MIN_BEGINNING && !QUALIFIER.test(text.slice(start.length)),
  );
}

/** Forms of a message that fit in one word of memory, best first. */
export function shortFormsOf(message: string): string[] {
  const prefix = PREFIX.exec(message)?.[0] ?? '';
  const body = message.slice(prefix.length).trim();
  return [body, ...beginnings(body)]
    .map(trimmings)
    .flatMap((forms) => [...forms.map((form) => prefix + form), ...forms])
    .filter((form) => form.length <= WORD_BYTES && /\w/.test(form));
}
