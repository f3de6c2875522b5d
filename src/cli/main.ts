#!/usr/bin/env node
import { launch } from './launch.js';
import { buildProgram } from './program.js';

await launch(() => buildProgram().parseAsync());
