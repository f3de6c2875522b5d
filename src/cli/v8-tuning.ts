// V8 optimises a function soon after it gets busy, which pays in a server. A run of solfix goes through much code in a
// few seconds, and that compiling took more processor time than the run itself. So it is told to do less of it.
import { setFlagsFromString } from 'node:v8';

/** By the major version of Node, since V8 renames its flags and complains of one that it does not know. */
const FLAGS: Record<string, string | undefined> = {
  20: '--interrupt-budget=200000 --no-turbo-inlining',
  22: '--invocation-count-for-turbofan=30000',
  24: '--invocation-count-for-turbofan=30000',
};

// Left to itself the heap may grow to four times what is live before it is collected.
const HEAP_FLAG = '--heap-growing-percent=100';

/** Only for a process of solfix's own: the library leaves its host's settings alone. */
export function tuneV8(): void {
  const flag = FLAGS[parseInt(process.versions.node)];
  if (flag) setFlagsFromString(`${flag} ${HEAP_FLAG}`);
}
