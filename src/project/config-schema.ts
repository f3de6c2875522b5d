import { z } from 'zod';

const selectors = z.array(z.string());

/** The shape of solfix.config.json. schema/config.schema.json is generated from it. */
export const configSchema = z
  .strictObject({
    $schema: z.string().describe('Lets an editor check this file.'),
    only: selectors.describe('Run just these transforms: ids, groups, effects or "all".'),
    enable: selectors.describe('Run these transforms as well.'),
    skip: selectors.describe('Do not run these transforms.'),
    plugins: z.array(z.string().min(1)).describe('Modules, relative to this file, that export further transforms.'),
    ignoreGain: z.boolean().describe('Also make sound rewrites that do not pay with this compiler.'),
    format: z.enum(['changed', 'file', 'none']).describe('What prettier reformats.'),
    exclude: z.array(z.string().min(1)).describe('Files, folders or globs, relative to this file, never to change.'),
    remappings: z.array(z.string().regex(/=/, 'expected "prefix=target"')).describe('Further import remappings.'),
    solc: z.string().describe('The compiler: a version, or the path of a solc binary or solc-js package.'),
    optimizerRuns: z
      .union([z.int().nonnegative(), z.literal('off')], 'expected a whole number or "off"')
      .describe('The optimizer’s runs, or "off".'),
    viaIR: z.boolean().describe('Whether the project compiles through the IR pipeline.'),
  })
  .partial()
  .meta({ title: 'solfix configuration' });

export type Config = z.infer<typeof configSchema>;
