// What a build's tests run with, read from its configuration and its packages once.
import { join } from 'node:path';
import type SemVer from 'semver/classes/semver.js';
import type { Build } from '../../../project/build.js';
import { isFile, readConfigText } from '../../../project/disk.js';
import { majorVersionOf, versionOfPackage } from '../../../project/manifest.js';
import { HARDHAT_CONFIGS, TRUFFLE_CONFIGS } from '../../../project/script-builds.js';
import { TextFile } from '../../../syntax/text.js';
import { treeOf } from './tree.js';

export interface Toolchain {
  /** The strings in the Hardhat configuration, among which are the plug-ins that it loads. */
  readonly plugins: readonly string[];
  /** Whether Hardhat is set up, and no other runner of tests. */
  readonly hasOnlyHardhat: boolean;
  readonly hardhat: SemVer | undefined;
  readonly waffleMajor: number | undefined;
  readonly hasEthers5: boolean;
}

const toolchains = new WeakMap<Build, Toolchain>();

export function toolchainOf(build: Build): Toolchain {
  const toolchain = toolchains.get(build) ?? toolchainAt(build.root);
  toolchains.set(build, toolchain);
  return toolchain;
}

function toolchainAt(root: string): Toolchain {
  const has = (names: readonly string[]): boolean => names.some((name) => isFile(join(root, name)));
  const isBelow = (name: string, major: number): boolean => (majorVersionOf(name, root) ?? major) < major;
  return {
    plugins: HARDHAT_CONFIGS.map((name) => join(root, name))
      .flatMap((path) => treeOf(new TextFile(path, readConfigText(path) ?? ''))?.nodes ?? [])
      .flatMap((node) => (node.type === 'StringLiteral' ? node.value : [])),
    hasOnlyHardhat: has(HARDHAT_CONFIGS) && !has([...TRUFFLE_CONFIGS, 'waffle.json', '.waffle.json']),
    hardhat: versionOfPackage('hardhat', root),
    waffleMajor: majorVersionOf('@ethereum-waffle/chai', root) ?? majorVersionOf('ethereum-waffle', root),
    // The first releases of the matchers and of the toolbox go with ethers 5.
    hasEthers5:
      isBelow('ethers', 6) ||
      isBelow('@nomicfoundation/hardhat-chai-matchers', 2) ||
      isBelow('@nomicfoundation/hardhat-toolbox', 3),
  };
}
