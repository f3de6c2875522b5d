import type { AdviceRule } from '../../src/toolkit.js';
import arrayAsMapping from './array-as-mapping.js';
import boolBitmap from './bool-bitmap.js';
import cloneCandidate from './clone-candidate.js';
import contractSize from './contract-size.js';
import dispatchOrder from './dispatch-order.js';
import flagToggle from './flag-toggle.js';
import optimizerSettings from './optimizer-settings.js';
import redundantCheck from './redundant-check.js';
import resizeInLoop from './resize-in-loop.js';
import unboundedLoop from './unbounded-loop.js';
import unpackedSmallInteger from './unpacked-small-integer.js';

export const adviceRules: readonly AdviceRule[] = [
  unboundedLoop,
  resizeInLoop,
  cloneCandidate,
  contractSize,
  optimizerSettings,
  flagToggle,
  boolBitmap,
  arrayAsMapping,
  unpackedSmallInteger,
  redundantCheck,
  dispatchOrder,
];
