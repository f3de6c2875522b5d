// GitHub's own description of its API, as the judge of what the bot sends and of what the stand-in answers.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import Ajv from 'ajv';

const file = createRequire(import.meta.url).resolve('@octokit/openapi/generated/api.github.com.json');
const api = JSON.parse(readFileSync(file, 'utf8'));
const ajv = new Ajv({ strict: false, validateFormats: false, validateSchema: false });

function resolved(node) {
  const target = node.$ref
    ?.split('/')
    .slice(1)
    .reduce((parent, key) => parent[key], api);
  return target ? resolved(target) : node;
}

/** Objects are closed, since GitHub would silently ignore a misspelt field. */
function closed(schema) {
  if (typeof schema !== 'object' || schema === null) return schema;
  if (Array.isArray(schema)) return schema.map(closed);
  const copy = Object.fromEntries(Object.entries(resolved(schema)).map(([key, value]) => [key, closed(value)]));
  return copy.type === 'object' && copy.properties ? { ...copy, additionalProperties: false } : copy;
}

const validators = new Map();

function faultIn(value, schema, what) {
  if (!validators.has(schema)) validators.set(schema, ajv.compile(closed(schema)));
  const validate = validators.get(schema);
  return validate(value) ? [] : [ajv.errorsText(validate.errors, { dataVar: what })];
}

/** `route` is such as `GET /repos/{owner}/{repo}`. */
function operationOf(route) {
  const [method, path] = route.split(' ');
  return api.paths[path][method.toLowerCase()];
}

export function faultsInRequest(route, query, body) {
  const { parameters, requestBody } = operationOf(route);
  const faults = [...query].flatMap(([name, value]) => {
    const parameter = parameters.map(resolved).find((it) => it.in === 'query' && it.name === name);
    if (!parameter) return [`no such parameter: ${name}`];
    return faultIn(parameter.schema.type === 'integer' ? Number(value) : value, parameter.schema, name);
  });
  if (!requestBody) return body === undefined ? faults : [...faults, 'it takes no body'];
  return [...faults, ...faultIn(body, requestBody.content['application/json'].schema, 'body')];
}

/** The stand-in leaves most fields out, but may invent none: the bot would come to rely on it. */
export function faultsInAnswer(route, status, answer) {
  const response = operationOf(route).responses[status];
  if (!response) return [`GitHub never answers ${status}`];
  return inventedIn(answer, resolved(response).content['application/json'].schema, 'answer');
}

function inventedIn(value, described, path) {
  const schema = resolved(described);
  const options = schema.anyOf ?? schema.oneOf;
  if (options) return options.some((option) => inventedIn(value, option, path).length === 0) ? [] : [path];
  if (value === null) return schema.nullable ? [] : [`${path} is never null`];
  if (Array.isArray(value)) return value.flatMap((item) => inventedIn(item, schema.items, `${path}[]`));
  if (typeof value !== 'object') {
    const isRight = schema.type === (typeof value === 'number' ? 'integer' : typeof value);
    return isRight && (schema.enum?.includes(value) ?? true) ? [] : [`${path} cannot be ${value}`];
  }
  return Object.entries(value).flatMap(([key, field]) =>
    schema.properties?.[key] ? inventedIn(field, schema.properties[key], `${path}.${key}`) : [`${path}.${key}`],
  );
}
