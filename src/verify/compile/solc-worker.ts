// The thread in which one solc-js runs: standard JSON in, standard JSON out.
import { createRequire } from 'node:module';
import { parentPort, workerData } from 'node:worker_threads';

type Wrapper = (soljson: unknown) => { compile(input: string): string };

// The newest wrapper drives every release, so that a compiler is just its soljson file.
const require = createRequire(import.meta.url);
const solc = (require('solc/wrapper') as Wrapper)(require(workerData as string));

// Old releases install handlers that swallow the error or throw it again without its cause.
process.removeAllListeners('uncaughtException').removeAllListeners('unhandledRejection');

parentPort?.on('message', (input: string) => parentPort?.postMessage(solc.compile(input)));
