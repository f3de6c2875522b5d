import type { FixOptions } from '../pipeline/options.js';
import { jsonReport } from '../report/json.js';
import type { Report } from '../report/report.js';
import { colorDiff } from './terminal.js';

/** What `--report` can put on stdout. */
export const FORMATS = {
  diff: (report: Report): string => colorDiff(report.diff),
  json: jsonReport,
  markdown: async (report: Report): Promise<string> => (await import('../report/markdown.js')).markdownReport(report),
  html: async (report: Report): Promise<string> => (await import('../report/html.js')).htmlReport(report),
  sarif: async (report: Report, options: FixOptions): Promise<string> =>
    (await import('../pipeline/ci-reports.js')).sarifFor(report, options),
  github: async (report: Report, options: FixOptions): Promise<string> =>
    (await import('../pipeline/ci-reports.js')).annotationsFor(report, options),
} satisfies Record<string, (report: Report, options: FixOptions) => string | Promise<string>>;
