// Which GitHub, which repository and which token.
import { UsageError } from '../project/problem.js';

const PUBLIC_API = 'https://api.github.com';

export interface Token {
  readonly value: string;
  /** The environment variable that held it, for messages. */
  readonly variable: string;
}

export interface Access {
  readonly token: Token;
  readonly api: URL;
  /** `owner/name`. */
  readonly repository: string;
}

/** Takes the token out of the environment, so that no test command, plug-in or compiler inherits it. */
export function takeToken(env: NodeJS.ProcessEnv): Token | undefined {
  const variable = ['GITHUB_TOKEN', 'GH_TOKEN'].find((name) => env[name]?.trim());
  const value = variable && env[variable]?.trim();
  delete env.GITHUB_TOKEN;
  delete env.GH_TOKEN;
  if (!variable || !value) return undefined;
  if (!/^[!-~]+$/.test(value)) throw new UsageError(`${variable} holds spaces or other characters that no token has`);
  return { value, variable };
}

/** The host and `owner/name` in a remote's URL, be it `https://…`, `ssh://…` or `user@host:path`. */
export function parseRemote(url: string): { host: string; repository: string } | undefined {
  const match = /^(?:https?|ssh|git):\/\/(?:[^/]*@)?([^/:]+)(?::\d+)?\/(.+)$/.exec(url);
  const [, host, path] = match ?? /^(?:[^/@]+@)?([^/:]{2,}):(?!\/\/)(.+)$/.exec(url) ?? [];
  const repository = /([^/]+\/[^/]+?)(?:\.git)?\/?$/.exec(path ?? '')?.[1];
  return host && repository ? { host: host.toLowerCase().replace(/^(ssh|www)\./, ''), repository } : undefined;
}

/** The host that holds the repositories of an API: github.com for api.github.com. */
export function hostOf(api: URL): string {
  return api.hostname.replace(/^api\./, '');
}

export function accessFrom(
  env: NodeJS.ProcessEnv,
  token: Token | undefined,
  originUrl: string,
  named?: string,
): Access {
  if (!token) {
    throw new UsageError('no token: set GITHUB_TOKEN or GH_TOKEN; in a workflow, GITHUB_TOKEN: ${{ github.token }}');
  }
  const remote = parseRemote(originUrl);
  // A token for another server must not be sent to github.com on a guess.
  const address = env.GITHUB_API_URL || (remote?.host === 'github.com' ? PUBLIC_API : undefined);
  if (!address) throw new UsageError('origin is not on github.com; set GITHUB_API_URL to the address of its API');
  const api = URL.canParse(address) ? new URL(address) : undefined;
  if (!api || !/^https?:$/.test(api.protocol) || api.username || api.password) {
    throw new UsageError('GITHUB_API_URL must be an http(s) address without a user name or password');
  }
  const repository = named ?? (env.GITHUB_REPOSITORY || remote?.repository);
  if (!repository) throw new UsageError('the URL of origin names no repository; set GITHUB_REPOSITORY to owner/name');
  if (!/^[\w-]+\/(?!\.\.?$)[\w.-]+$/.test(repository)) {
    throw new UsageError(`"${repository}" is not a repository; expected owner/name`);
  }
  return { token, api, repository };
}

function basic({ value }: Token): string {
  return Buffer.from(`x-access-token:${value}`).toString('base64');
}

/**
 * The environment in which git sends the token, if `origin` is reached over HTTP on the API's own host. Unlike an
 * argument or a URL, it shows in no process list and is not stored.
 */
export function gitCredentials({ api, token }: Access, originUrl: string): Record<string, string> {
  const url = URL.canParse(originUrl) ? new URL(originUrl) : undefined;
  if (url?.protocol !== api.protocol || url.hostname !== hostOf(api) || url.port !== api.port) return {};
  const key = `http.${url.origin}${url.pathname}.extraHeader`;
  const first = Number(process.env.GIT_CONFIG_COUNT) || 0;
  return {
    GIT_CONFIG_COUNT: String(first + 2),
    // The empty value clears the header that actions/checkout leaves behind: GitHub refuses a request with two.
    [`GIT_CONFIG_KEY_${first}`]: key,
    [`GIT_CONFIG_VALUE_${first}`]: '',
    [`GIT_CONFIG_KEY_${first + 1}`]: key,
    [`GIT_CONFIG_VALUE_${first + 1}`]: `Authorization: Basic ${basic(token)}`,
  };
}

export function withoutToken(text: string, token: Token | undefined): string {
  return token ? text.replaceAll(token.value, '***').replaceAll(basic(token), '***') : text;
}

/** What git or a server said, without the token or the password of a URL. */
export function redact(text: string, access: Access | undefined): string {
  return withoutToken(text, access?.token).replace(/(?<=https?:\/\/)[^/\s]+@/g, '***@');
}
