// The thread in which one solc-js runs: standard JSON in, standard JSON out.
import { createRequire } from 'node:module';
import { parentPort, workerData } from 'node:worker_threads';

type Wrapper = (soljson: unknown) => { compile(input: string): string };

type Call = (...values: unknown[]) => unknown;

/** The parts of an Emscripten module that are needed to pass it a string. */
interface Soljson {
  cwrap: (name: string, result: string | null, parameters: string[]) => Call;
  lengthBytesUTF8(text: string): number;
  stringToUTF8(text: string, address: number, size: number): void;
  readonly _solidity_alloc?: unknown;
}

/**
 * solc-js copies its input onto the compiler's stack, which a project of over a megabyte overflows. From 0.6.0 it can go
 * on the heap instead, which the wrapper frees after each run.
 */
function withInputOnHeap(soljson: Soljson): Soljson {
  if (!soljson._solidity_alloc) return soljson;
  const { cwrap } = soljson;
  soljson.cwrap = (name, result, parameters) => {
    if (name !== 'solidity_compile') return cwrap(name, result, parameters);
    const [allocate, compile] = [
      cwrap('solidity_alloc', 'number', ['number']),
      cwrap(name, result, parameters.with(0, 'number')),
    ];
    return (input, ...rest) => {
      const size = soljson.lengthBytesUTF8(input as string) + 1;
      const address = allocate(size) as number;
      soljson.stringToUTF8(input as string, address, size);
      return compile(address, ...rest);
    };
  };
  return soljson;
}

// The newest wrapper drives every release, so that a compiler is just its soljson file.
const require = createRequire(import.meta.url);
const solc = (require('solc/wrapper') as Wrapper)(withInputOnHeap(require(workerData as string) as Soljson));

// Old releases install handlers that swallow the error or throw it again without its cause.
process.removeAllListeners('uncaughtException').removeAllListeners('unhandledRejection');

parentPort?.on('message', (input: string) => parentPort?.postMessage(solc.compile(input)));
