import { writeFileSync } from 'node:fs';
import { generated } from './generated.js';

for (const [path, text] of generated) writeFileSync(new URL(`../${path}`, import.meta.url), text);
