import { jsonReport } from '../report/json.js';
import type { Report } from '../report/report.js';
import { colorDiff } from './terminal.js';

/** What `--report` can put on stdout. */
export const FORMATS = {
  diff: (report: Report): string => colorDiff(report.diff),
  json: jsonReport,
  markdown: async (report: Report): Promise<string> => (await import('../report/markdown.js')).markdownReport(report),
  html: async (report: Report): Promise<string> => (await import('../report/html.js')).htmlReport(report),
} satisfies Record<string, (report: Report) => string | Promise<string>>;
