module.exports = {
  ...require('../../jest.config.js'),
  rootDir: '../..',
  roots: ['<rootDir>/test/cloud'],
  testPathIgnorePatterns: [],
  globalSetup: '<rootDir>/test/cloud/rig/start.ts',
  globalTeardown: '<rootDir>/test/cloud/rig/stop.ts',
  // One file keeps Trino busy while another waits for its pipeline.
  maxWorkers: 2,
  maxConcurrency: 3,
  verbose: true,
};
