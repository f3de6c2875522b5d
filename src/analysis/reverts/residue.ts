// Whether what a failed call leaves behind can be seen outside the function that made the call.
import { isInUse, relevantAmong } from '../effects/callers.js';
import { readsOfEarlierReturnData, RETURN_DATA_INSTRUCTIONS } from '../effects/return-data.js';
import { filesWith } from '../program/facts.js';
import { oncePerProgram, type Program } from '../program/program.js';
import { callablesWith } from '../semantics/spelling.js';
import type { Residue } from './taint.js';

export function isVisible(program: Program, { hasReturnData, regions }: Residue): boolean {
  return regions.size > 0 || (hasReturnData && sharesReturnData(program));
}

/** Most projects have no such code, which saves following each failure through all callers and callees. */
const sharesReturnData = oncePerProgram((program) =>
  relevantAmong(program, filesWith(program, RETURN_DATA_INSTRUCTIONS))
    .flatMap((file) => callablesWith(file, RETURN_DATA_INSTRUCTIONS))
    .some((callable) => readsOfEarlierReturnData(callable).length > 0 && isInUse(program, callable)),
);
