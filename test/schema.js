import { readFileSync } from 'node:fs';
import Ajv from 'ajv';

const TEXT = readFileSync(new URL('../schema/report.schema.json', import.meta.url), 'utf8');
let validate;

/** The published schema lets later releases add properties. This release may print none that it does not describe. */
export function faultsAgainstSchema(report) {
  const closed = (_, value) => (value?.type === 'object' ? { ...value, additionalProperties: false } : value);
  validate ??= new Ajv({ allErrors: true, allowUnionTypes: true }).compile(JSON.parse(TEXT, closed));
  return validate(report) ? [] : validate.errors.map(({ instancePath, message }) => `${instancePath} ${message}`);
}
