// Cuts a failing program down, line by line and block by block.

const depthChange = (line) => line.split('{').length - line.split('}').length;

/** The index of the line that ends what starts at `start`: the same line, unless that opens a block. */
function endOf(lines, start) {
  let [end, depth] = [start, depthChange(lines[start])];
  while (depth > 0 && end + 1 < lines.length) depth += depthChange(lines[++end]);
  return end;
}

/** Without what starts on a line, with its content in its place, and without its modifier. */
function simplerAt(lines, start) {
  if (/^\s*(\}|pragma|\/\/|$)/.test(lines[start])) return [];
  const end = endOf(lines, start);
  const content = lines.slice(start + 1, end).map((line) => line.replace(/^ {4}/, ''));
  const isStatement =
    /^\s*(if|for|while|do|unchecked|\{)/.test(lines[start]) && !content.some((line) => /^\s*\} \w+ .*\{$/.test(line));
  const unguarded = lines[start].replace(/ guarded\(.*\) returns/, ' returns');
  return [
    lines.toSpliced(start, end - start + 1),
    ...(end > start && isStatement ? [lines.toSpliced(start, end - start + 1, ...content)] : []),
    ...(unguarded === lines[start] ? [] : [lines.with(start, unguarded)]),
  ];
}

/** `stillFails` takes a text. What does not compile must not count as failing. */
export async function shrink(text, stillFails) {
  let lines = text.split('\n');
  for (let earlier; earlier !== lines;) {
    earlier = lines;
    // Uses come after declarations, so going upwards frees each declaration before it is tried.
    for (let start = lines.length - 1; start >= 0; start--) {
      for (const candidate of simplerAt(lines, start)) {
        if (!(await stillFails(candidate.join('\n')))) continue;
        lines = candidate;
        break;
      }
    }
  }
  return lines.join('\n');
}
