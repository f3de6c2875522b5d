// The reports for code hosts, which know a file by its path from the top of the repository.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { prepare } from './job.js';
import type { FixOptions } from './options.js';
import { foldersUp, realPath, relativePath } from '../project/disk.js';
import type { Report } from '../report/report.js';
import { sarifReport } from '../report/sarif.js';
import { annotations } from '../report/workflow-commands.js';
import { changesAlone } from '../rewrite/alone.js';

function namesFromTop(folder = '.'): (file: string) => string {
  const cwd = realPath(resolve(folder));
  const top = foldersUp(cwd).find((above) => existsSync(join(above, '.git'))) ?? cwd;
  return (file) => relativePath(top, resolve(cwd, file));
}

export function annotationsFor(report: Report, { cwd }: Pick<FixOptions, 'cwd'>): string {
  return annotations(report, namesFromTop(cwd));
}

/** `options` are those that gave the report. A report holds its fixes' edits only as a whole, so they are made again. */
export async function sarifFor(report: Report, options: FixOptions): Promise<string> {
  const { project, catalogue, rules, rewriting } = await prepare(options);
  const transforms = rewriting.transforms.filter(({ id }) => report.fixes.some((fix) => fix.transform === id));
  const original = report.written
    ? undefined
    : { project, changesOf: await changesAlone(project, { ...rewriting, transforms }) };
  return sarifReport(report, { catalogue: [...catalogue, ...rules], original, fromTop: namesFromTop(project.cwd) });
}
