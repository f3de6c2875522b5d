// A GitHub on loopback: the REST API, and git over HTTP for the same repository.
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { Forge, Refusal, REPOSITORY } from './forge.js';
import { faultsInAnswer, faultsInRequest } from './openapi.js';

export const TOKEN = 'test-token-for-the-stand-in';
const PREFIX = '/api/v3';
const WRITES_A_MINUTE = 80;

export class StandIn extends Forge {
  /** Each as `METHOD /path`, without the repository. */
  requests = [];
  /** Whatever broke the API's description. */
  violations = [];
  canPush = true;
  #faults = [];
  #writeTimes = [];

  constructor(bare, env) {
    super(bare, env);
    Object.assign(this, { bare, env });
    this.server = createServer((request, response) => {
      this.#serve(request, response).catch((error) => {
        this.violations.push(error.stack);
        response.destroy();
      });
    });
  }

  async start() {
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
    this.origin = `http://127.0.0.1:${this.server.address().port}`;
    this.api = this.origin + PREFIX;
    return this;
  }

  stop() {
    this.server.closeAllConnections();
    this.server.close();
  }

  /**
   * The next `times` such requests get this answer, with `isDone` after they have taken effect. Without a `status`,
   * they are served as usual once `first` has run.
   */
  on(request, fault) {
    this.#faults.push({ request, times: 1, ...fault });
  }

  /** The requests that changed something, since this was last asked. */
  writes() {
    return this.requests.splice(0).filter((request) => !request.startsWith('GET'));
  }

  async #serve(request, response) {
    const url = new URL(request.url, this.origin);
    const content = await buffer(request);
    if (url.pathname.startsWith(`/${REPOSITORY}.git/`)) return this.#serveGit(request, url, content, response);
    const path = url.pathname.replace(`${PREFIX}/repos/${REPOSITORY}`, '');
    const name = `${request.method} ${path}`;
    this.requests.push(name);
    const fault = this.#faults.find((it) => it.request === name && it.times > 0);
    if (fault) fault.times--;
    fault?.first?.();
    let reply = fault?.status && !fault.isDone ? undefined : this.#answer(request, url, path, content);
    if (fault?.status) reply = [fault.status, { message: fault.message, errors: fault.errors }, fault.headers];
    const [status, answer, headers] = reply;
    response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(JSON.stringify(answer));
  }

  #answer({ method, headers }, url, path, content) {
    try {
      if (!headers['user-agent']) throw new Refusal(403, 'Request forbidden by administrative rules');
      if (headers.authorization?.replace(/^(token|bearer) /i, '') !== TOKEN) throw new Refusal(401, 'Bad credentials');
      const key = Object.keys(this.routes).find((route) =>
        new RegExp(`^${route.replace(/\{\w+\}/, '\\d+')}$`).test(`${method} ${path}`),
      );
      if (!key) throw new Refusal(404, 'Not Found');
      if (method !== 'GET') this.#writeTimes.push(Date.now());
      if (method !== 'GET' && this.#writeTimes.at(-WRITES_A_MINUTE - 1) > Date.now() - 60_000) {
        throw new Refusal(403, 'You have exceeded a secondary rate limit');
      }
      const route = key.replace(' ', ' /repos/{owner}/{repo}');
      const [query, body] = [url.searchParams, content.length > 0 ? JSON.parse(content) : undefined];
      const number = /\d+/.exec(path)?.[0];
      this.violations.push(...faultsInRequest(route, query, body).map((fault) => `${route}: ${fault}`));
      const [status, answer] = this.routes[key]({ pull: number && this.pull(Number(number)), query, body });
      this.violations.push(...faultsInAnswer(route, status, answer).map((fault) => `${route}: ${fault}`));
      return method === 'GET' && Array.isArray(answer) ? pageOf(answer, url) : [status, answer];
    } catch (error) {
      if (error instanceof Refusal) return [error.status, { message: error.message, errors: error.errors }];
      throw error;
    }
  }

  #serveGit(request, url, input, response) {
    const sent = request.headersDistinct.authorization ?? [];
    const expected = `basic ${Buffer.from(`x-access-token:${TOKEN}`).toString('base64')}`;
    if (sent.length > 1) return response.writeHead(400).end('Duplicate header: "Authorization"');
    if (sent[0]?.replace(/^Basic/, 'basic') !== expected) return response.writeHead(401).end();
    if (!this.canPush && url.href.includes('receive-pack')) return response.writeHead(403).end();
    const env = {
      ...this.env,
      GIT_PROJECT_ROOT: this.bare,
      GIT_HTTP_EXPORT_ALL: '1',
      GIT_PROTOCOL: request.headers['git-protocol'] ?? '',
      PATH_INFO: url.pathname.slice(`/${REPOSITORY}.git`.length),
      QUERY_STRING: url.search.slice(1),
      REQUEST_METHOD: request.method,
      CONTENT_TYPE: request.headers['content-type'] ?? '',
      HTTP_CONTENT_ENCODING: request.headers['content-encoding'] ?? '',
      REMOTE_USER: 'x-access-token',
    };
    const { stdout } = spawnSync('git', ['http-backend'], { env, input });
    const end = stdout.indexOf('\r\n\r\n');
    const headers = stdout.toString('utf8', 0, end).split('\r\n');
    response.writeHead(200, Object.fromEntries(headers.map((line) => line.split(': ')))).end(stdout.subarray(end + 4));
  }
}

function pageOf(items, url) {
  const size = Math.min(Number(url.searchParams.get('per_page') ?? 30), 100);
  const page = Number(url.searchParams.get('page') ?? 1);
  const next = new URL(url);
  next.searchParams.set('page', page + 1);
  const headers = page * size < items.length ? { link: `<${next}>; rel="next"` } : {};
  return [200, items.slice((page - 1) * size, page * size), headers];
}
