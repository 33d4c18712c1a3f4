module.exports = {
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  testPathIgnorePatterns: ['<rootDir>/test/cloud/', '<rootDir>/test/install/'],
  globalSetup: '<rootDir>/test/support/run-folder.js',
  testEnvironment: '<rootDir>/test/support/environment.js',
  transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2022' } }] },
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' },
  // jest would leave one core idle, which on two cores doubles the time.
  maxWorkers: Math.min(4, require('node:os').availableParallelism()),
  // Long enough that only a hang reaches it; speed is the benchmarks' business.
  testTimeout: 900_000,
};
