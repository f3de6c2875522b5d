import { join } from 'node:path';
import type { Build } from './build.js';
import { namesIn } from './disk.js';

const SNAPSHOT = /^(zos(\..+)?\.json|\.?storage[-_]?layouts?(\..+)?)$/i;
const PROXY_DEPLOYMENT = /_(Proxy|Implementation|DiamondProxy)\.json$/;

const manifests = new WeakMap<Build, string | undefined>();

/** A file in which a project records the proxies that it has deployed, or a storage layout that has to stay. */
export function upgradesManifestOf(build: Build): string | undefined {
  const pathsIn = (folder: string, pattern: RegExp): string[] =>
    namesIn(folder).flatMap((name) => (pattern.test(name) ? join(folder, name) : []));
  if (!manifests.has(build)) {
    const [first] = [
      ...pathsIn(join(build.root, '.openzeppelin'), /\.json$/),
      ...pathsIn(build.root, SNAPSHOT),
      ...pathsIn(join(build.root, 'deployments'), /./).flatMap((network) => pathsIn(network, PROXY_DEPLOYMENT)),
    ];
    manifests.set(build, first);
  }
  return manifests.get(build);
}
