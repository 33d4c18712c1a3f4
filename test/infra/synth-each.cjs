// Runs the app once for each [output folder, context], in one process: starting CDK's validator is most of a synth.
const app = require.resolve('../../dist/bin/app.js');

for (const [out, context] of JSON.parse(process.argv[2])) {
  Object.assign(process.env, { CDK_OUTDIR: out, CDK_CONTEXT_JSON: JSON.stringify(context) });
  delete require.cache[app];
  require(app);
  // An app synthesises itself when its process is about to end.
  process.emit('beforeExit');
}
