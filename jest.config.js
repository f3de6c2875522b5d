export default {
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.js'],
  // Tests run against the build, as users do. `#src/…` and `#transforms/…` are mapped in package.json.
  transform: {},
  testTimeout: 180_000,
  maxWorkers: 2,
  globalSetup: './test/own-cache.js',
  testSequencer: './test/sequencer.js',
};
