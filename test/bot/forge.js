// What the stand-in GitHub knows and does: pull requests over a real bare repository, with GitHub's documented limits.
import { spawnSync } from 'node:child_process';

export const REPOSITORY = 'acme/vault';
const BODY_LIMIT = 65_536;
const MAX_FILES = 3000;

export class Refusal extends Error {
  constructor(status, message, errors) {
    super(message);
    Object.assign(this, { status, errors });
  }
}

const invalid = (error) => new Refusal(422, 'Validation Failed', [error]);

function checkBody({ body }) {
  if (body?.length > BODY_LIMIT) throw invalid({ message: `body is too long (maximum is ${BODY_LIMIT} characters)` });
}

export class Forge {
  pulls = [];

  constructor(bare, env) {
    this.git = (...args) => {
      const { status, stdout } = spawnSync('git', args, { cwd: bare, env, encoding: 'utf8' });
      return status === 0 ? stdout : undefined;
    };
  }

  tip(branch) {
    return this.git('rev-parse', '--verify', '--quiet', `refs/heads/${branch}`)?.trim();
  }

  pull(number) {
    const pull = this.pulls[number - 1];
    if (!pull) throw new Refusal(404, 'Not Found');
    return this.sync(pull);
  }

  /** An open pull request follows its branch, and closes when that is deleted. */
  sync(pull) {
    if (pull.state === 'open' && !pull.isFork) {
      const tip = this.tip(pull.head);
      Object.assign(pull, tip ? { sha: tip } : { state: 'closed' });
    }
    return pull;
  }

  add(fields) {
    const number = this.pulls.length + 1;
    const lists = { labels: [], events: [], comments: [], reviews: [] };
    this.pulls.push({ number, state: 'open', merged_at: null, base: 'main', body: null, ...lists, ...fields });
    return this.pull(number);
  }

  files({ base, sha, extraFiles = [] }) {
    const names = this.git('diff', '-z', '--name-only', `${base}...${sha}`).split('\0').slice(0, -1);
    const own = names.map((filename) => {
      const diff = this.git('diff', `${base}...${sha}`, '--', `:(literal)${filename}`);
      const patch = diff.slice(diff.indexOf('\n@@') + 1, -1);
      const status = /^new file/m.test(diff) ? 'added' : /^deleted file/m.test(diff) ? 'removed' : 'modified';
      return { filename, status, additions: patch.match(/^\+/gm)?.length ?? 0, patch };
    });
    return [...extraFiles, ...own].slice(0, MAX_FILES);
  }

  checkComment(pull, comment) {
    const { path, line, start_line: start = line, side, start_side: startSide } = comment;
    checkBody(comment);
    if ('start_line' in comment && (start >= line || startSide !== side)) {
      throw invalid('Pull request review thread start line must precede the end line.');
    }
    const patch = this.files(pull).find(({ filename }) => filename === path)?.patch ?? '';
    const hunks = [...patch.matchAll(/^@@ \S+ \+(\d+),?(\d*) @@/gm)];
    if (side !== 'RIGHT' || !hunks.some(([, from, count]) => +from <= start && line < +from + +(count || 1))) {
      throw invalid('Pull request review thread line must be part of the diff');
    }
  }

  view({ number, state, merged_at, title = 'A change', body, draft = false, labels, head, sha, base }) {
    const html_url = `https://github.example/${REPOSITORY}/pull/${number}`;
    const refs = { head: { ref: head, sha }, base: { ref: base } };
    return {
      number,
      state,
      merged_at,
      title,
      body,
      draft,
      html_url,
      labels: labels.map((name) => ({ name })),
      ...refs,
    };
  }

  /** Each takes `{ pull, query, body }`, and gives a status and an answer. They follow `/repos/{owner}/{repo}`. */
  routes = {
    'GET ': () => [200, { full_name: REPOSITORY, default_branch: 'main' }],
    'GET /pulls': ({ query }) => {
      const [state, head] = [query.get('state') ?? 'open', query.get('head')];
      const found = this.pulls.filter((pull) => !head || head === `${pull.isFork ? 'stranger' : 'acme'}:${pull.head}`);
      const views = found.map((pull) => this.view(this.sync(pull))).reverse();
      return [200, views.filter((pull) => state === 'all' || pull.state === state)];
    },
    'POST /pulls': ({ body }) => {
      checkBody(body);
      for (const field of ['base', 'head']) if (!this.tip(body[field])) throw invalid({ field, code: 'invalid' });
      if (this.pulls.some((pull) => pull.state === 'open' && pull.head === body.head && !pull.isFork)) {
        throw invalid({ message: `A pull request already exists for acme:${body.head}.` });
      }
      if (!this.git('rev-list', `${body.base}..${body.head}`)) {
        throw invalid({ message: `No commits between ${body.base} and ${body.head}` });
      }
      return [201, this.view(this.add(body))];
    },
    'GET /pulls/{pull_number}': ({ pull }) => [200, this.view(pull)],
    'PATCH /pulls/{pull_number}': ({ pull, body }) => {
      checkBody(body);
      return [200, this.view(Object.assign(pull, body))];
    },
    'GET /pulls/{pull_number}/files': ({ pull }) => [200, this.files(pull)],
    'GET /pulls/{pull_number}/reviews': ({ pull }) => [200, pull.reviews.map(({ body }) => ({ body }))],
    'POST /pulls/{pull_number}/reviews': ({ pull, body }) => {
      checkBody(body);
      if (!body.event || !body.body) throw invalid('A review that is submitted needs an event and a body');
      if (body.commit_id !== pull.sha) throw invalid('commit_id is not the head of the pull request');
      for (const comment of body.comments ?? []) this.checkComment(pull, comment);
      pull.reviews.push(body);
      return [200, { body: body.body }];
    },
    'GET /issues/{issue_number}/comments': ({ pull }) => [200, pull.comments],
    'POST /issues/{issue_number}/comments': ({ pull, body }) => {
      checkBody(body);
      pull.comments.push(body);
      return [201, body];
    },
    'GET /issues/{issue_number}/events': ({ pull }) => [200, pull.events],
    'POST /issues/{issue_number}/labels': ({ pull, body }) => {
      pull.labels = [...new Set([...pull.labels, ...body.labels])];
      return [200, pull.labels.map((name) => ({ name }))];
    },
  };
}
