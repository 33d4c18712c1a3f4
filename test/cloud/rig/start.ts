import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, openSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { cdk, onTrino } from './clients.ts';
import { fetchPrograms } from './programs.ts';

const LOOPBACK = '127.0.0.1';
const REGION = 'us-east-1';

async function freePort() {
  const server = createServer().listen(0, LOOPBACK);
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

function configureTrino(folder: string, port: number, endpoint: string) {
  const keys = (prefix) => [
    `${prefix}.region=${REGION}`,
    `${prefix}.aws-access-key=test`,
    `${prefix}.aws-secret-key=test`,
  ];
  const files = {
    'node.properties': [
      'node.environment=rig',
      `node.bind-ip=${LOOPBACK}`,
      `node.internal-address=${LOOPBACK}`,
    ],
    'jvm.config': [
      ...['-Xms3G', '-Xmx3G', '-XX:+UseParallelGC', '-XX:+UseTransparentHugePages'],
      // Each query brings code of its own. On two cores only the hottest repays the optimising compiler.
      '-XX:Tier4InvocationThreshold=30000',
      '-XX:Tier4MinInvocationThreshold=4000',
      '-XX:Tier4CompileThreshold=60000',
      ...['-XX:MaxInlineLevel=8', '-XX:InlineSmallCode=1000', '-XX:FreqInlineSize=150'],
      '-XX:MaxJavaStackTraceDepth=30',
      '-XX:ReservedCodeCacheSize=512M',
      '-Djdk.attach.allowAttachSelf=true',
    ],
    'config.properties': [
      'coordinator=true',
      `http-server.http.port=${port}`,
      `discovery.uri=http://${LOOPBACK}:${port}`,
      // Trino talks to itself over HTTP, and keeps accounts that nobody reads here.
      ...['http-server.compression.enabled=false', 'http-server.log.enabled=false'],
      ...['task.cpu-timer-enabled=false', 'task.statistics-cpu-timer-enabled=false'],
      ...['task.status-refresh-max-wait=5s', 'task.info-update-interval=10s', 'task.info.max-age=1m'],
      ...['query.max-history=10', 'query.min-expire-age=2m'],
      // The tables have no statistics to estimate from.
      'enable-stats-calculator=false',
    ],
    'catalog/awsdatacatalog.properties': [
      ...[
        'connector.name=hive',
        'hive.metastore=glue',
        `hive.metastore.glue.endpoint-url=${endpoint}`,
        ...keys('hive.metastore.glue'),
      ],
      ...['fs.native-s3.enabled=true', `s3.endpoint=${endpoint}`, 's3.path-style-access=true', ...keys('s3')],
      ...['hive.table-statistics-enabled=false', 'hive.recursive-directories=true'],
      // ministack ignores segments, and would list every partition once for each.
      'hive.metastore.glue.partitions-segments=1',
    ],
  };
  mkdirSync(join(folder, 'catalog'), { recursive: true });
  for (const [name, lines] of Object.entries(files))
    writeFileSync(join(folder, name), `${lines.join('\n')}\n`);
}

/** Starts ministack and Trino on the loopback address, bootstraps CDK, and points every AWS client of the tests at them. */
export default async function start() {
  const programs = fetchPrograms();
  const folder = mkdtempSync(join(tmpdir(), 'airlake-rig-'));
  const [awsPort, trinoPort] = [await freePort(), await freePort()];
  const [endpoint, trinoUrl] = [awsPort, trinoPort].map((port) => `http://${LOOPBACK}:${port}`);
  for (const name of Object.keys(process.env)) if (/^(AWS|CDK)_/.test(name)) delete process.env[name];
  Object.assign(process.env, {
    AWS_ENDPOINT_URL: endpoint,
    AWS_ENDPOINT_URL_S3: endpoint,
    AWS_REGION: REGION,
    AWS_ACCESS_KEY_ID: 'test',
    AWS_SECRET_ACCESS_KEY: 'test',
    AWS_CONFIG_FILE: join(folder, 'none'),
    AWS_SHARED_CREDENTIALS_FILE: join(folder, 'none'),
    AWS_EC2_METADATA_DISABLED: 'true',
    AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: 'true',
    CDK_DISABLE_CLI_TELEMETRY: 'true',
    CDK_DISABLE_VERSION_CHECK: 'true',
    // Starting CDK's validator is most of a synth. test/infra runs it on each kind of stack.
    CDK_VALIDATION: 'false',
    RIG_TRINO_URL: trinoUrl,
    RIG_FAULTS: join(folder, 'faults'),
    RIG_CFN_LINT: join(programs.python, 'bin/cfn-lint'),
  });

  mkdirSync(process.env.RIG_FAULTS);

  const started = [];
  globalThis.rig = { folder, started };
  const stopAll = () => {
    for (const { pid, exitCode, signalCode } of started)
      if (exitCode === null && signalCode === null) process.kill(-pid, 'SIGKILL');
  };
  globalThis.rig.stopAll = stopAll;
  process.once('exit', stopAll);
  process.once('SIGINT', () => process.exit(130));

  async function serve(name, command, words, env, isReady) {
    const log = join(folder, `${name}.log`);
    const output = openSync(log, 'w');
    // Its own process group, so that its workers end with it.
    const child = spawn(command, words, {
      cwd: folder,
      detached: true,
      stdio: ['ignore', output, output],
      env: { ...process.env, TMPDIR: folder, ...env },
    });
    started.push(child);
    for (let tries = 0; !(await isReady().catch(() => false)); tries++) {
      if (child.exitCode !== null || tries > 600) throw new Error(`${name} did not start; see ${log}`);
      await sleep(500);
    }
  }

  configureTrino(join(folder, 'etc'), trinoPort, endpoint);
  await Promise.all([
    serve(
      'ministack',
      join(programs.python, 'bin/python'),
      [join(__dirname, 'launcher.py')],
      {
        PATH: `${programs.node}/bin:${programs.python}/bin:${process.env.PATH}`,
        BIND_HOST: LOOPBACK,
        MINISTACK_HOST: LOOPBACK,
        GATEWAY_PORT: awsPort,
        AUTH: 'true',
        // These would listen on all addresses, and stop containers on a developer's Docker.
        IOT_MTLS_ENABLED: '0',
        SFTP_ENABLED: '0',
        DOCKER_HOST: `unix://${folder}/no-docker.sock`,
      },
      async () => (await fetch(`${endpoint}/_ministack/health`)).ok,
    ).then(() => cdk('bootstrap', '--output', join(folder, 'assembly'))),
    serve(
      'trino',
      join(programs.trino, 'bin/launcher'),
      ['run', '--etc-dir', join(folder, 'etc'), '--data-dir', join(folder, 'trino')],
      { JAVA_HOME: programs.java, PATH: `${programs.java}/bin:${process.env.PATH}` },
      // It says that it has started some time before it has a node to run a query on.
      async () => (await onTrino('select count(*) from system.runtime.nodes')) !== undefined,
    ),
  ]);
}
