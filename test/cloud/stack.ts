import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { AthenaClient, BatchGetNamedQueryCommand, paginateListNamedQueries } from '@aws-sdk/client-athena';
import {
  DisableRuleCommand,
  EnableRuleCommand,
  EventBridgeClient,
  ListRulesCommand,
} from '@aws-sdk/client-eventbridge';
import { S3Client } from '@aws-sdk/client-s3';
import {
  DescribeExecutionCommand,
  DescribeStateMachineCommand,
  ListExecutionsCommand,
  SFNClient,
  StartExecutionCommand,
  UpdateStateMachineCommand,
} from '@aws-sdk/client-sfn';
import { AthenaEngine } from '../../src/aws/athena-engine.js';
import { listRaw, unseenFiles } from '../../src/aws/raw-folder.js';
import { S3Storage } from '../../src/aws/s3-storage.js';
import { readStackOutputs } from '../../src/aws/stack-outputs.js';
import { allRows } from '../../src/engines/engine.js';
import { ManifestCatalog } from '../../src/store/catalog.js';
import { emptyManifest } from '../../src/store/manifest.js';
import { airlake } from '../support/cli.js';
import { file, newFolder } from '../support/files.js';
import { cdk } from './rig/clients.js';

if (!process.env.AWS_ENDPOINT_URL?.startsWith('http://127.0.0.1:'))
  throw new Error('Run these tests with npm run test:cloud.');

const [s3, athena, sfn, events] = [
  new S3Client(),
  new AthenaClient(),
  new SFNClient(),
  new EventBridgeClient(),
];

export async function eventually(what: string, check: () => unknown) {
  for (let tries = 0; !(await check()); tries++) {
    if (tries > 1200) throw new Error(`Gave up waiting until ${what}.`);
    await sleep(500);
  }
}

/** The faults of one stack's database and crawlers. rig/launcher.py reads them from a file for each. */
class Faults {
  private readonly files = new Set<string>();

  constructor(private readonly database: string) {}

  /** Makes the next Glue call of one kind fail, or wait until `clear`. */
  inGlue(mode: 'fail' | 'hold', action: string) {
    this.plan(this.database, `${mode} ${action}`);
  }

  /** Until `clear`, Athena cancels each query that has this text. */
  cancelQueries(text: string) {
    this.plan(this.database, `cancel ${text}`);
  }

  failCrawl(crawler: string) {
    this.plan(crawler, 'crawl-failed');
  }

  hasStruck() {
    return [...this.files].some((path) => readFileSync(path, 'utf8') === 'hit');
  }

  clear() {
    for (const path of this.files) rmSync(path);
    this.files.clear();
  }

  private plan(subject: string, fault: string) {
    const path = join(process.env.RIG_FAULTS, subject);
    this.files.add(path);
    writeFileSync(path, fault);
  }
}

/** A deployed lake, used as a person with the console and `aws s3 cp` would. */
export class TestStack {
  readonly assembly = newFolder();
  outputs;
  storage: S3Storage;
  engine: AthenaEngine;
  readonly faults: Faults;

  constructor(readonly name: string) {
    this.faults = new Faults(name.replaceAll('-', '_'));
  }

  async deploy(settings = {}) {
    await cdk('deploy', '--require-approval', 'never', ...this.flags(settings));
    await this.connect();
  }

  destroy(settings = {}) {
    return cdk('destroy', '--force', ...this.flags(settings));
  }

  private flags(settings) {
    const named = this.name === 'airlake' ? settings : { name: this.name, ...settings };
    return [
      '--output',
      this.assembly,
      ...Object.entries(named).flatMap(([name, value]) => ['-c', `${name}=${value}`]),
    ];
  }

  async connect() {
    this.outputs = await readStackOutputs(this.name);
    this.storage = new S3Storage(s3, this.outputs.LakeBucket);
    this.engine = new AthenaEngine(
      { athena, s3 },
      { workGroup: this.outputs.WorkGroup, database: this.outputs.Database, timeoutMs: 600_000 },
    );
  }

  cli(...words: string[]) {
    return airlake([...words, '--stack', this.name]);
  }

  put(key: string, content: string | Buffer) {
    return this.storage.upload(file('upload', content), `raw/${key}`);
  }

  async query(sql: string) {
    return allRows(await this.engine.query(sql));
  }

  async savedQueries() {
    const saved = [];
    const pages = paginateListNamedQueries({ client: athena }, { WorkGroup: this.outputs.WorkGroup });
    for await (const { NamedQueryIds } of pages)
      saved.push(...(await athena.send(new BatchGetNamedQueryCommand({ NamedQueryIds }))).NamedQueries);
    return saved;
  }

  async manifest() {
    return (await new ManifestCatalog(this.storage).load()) ?? emptyManifest();
  }

  async runs(statusFilter?: string) {
    const stateMachineArn = this.outputs.StateMachineArn;
    return (await sfn.send(new ListExecutionsCommand({ stateMachineArn, statusFilter, maxResults: 1000 })))
      .executions;
  }

  async startRun(input = {}) {
    return (
      await sfn.send(
        new StartExecutionCommand({
          stateMachineArn: this.outputs.StateMachineArn,
          input: JSON.stringify(input),
        }),
      )
    ).executionArn;
  }

  describe(executionArn: string) {
    return sfn.send(new DescribeExecutionCommand({ executionArn }));
  }

  /** Waits, without starting a run, until the lake equals raw/ and no run is at work. None may have failed. */
  async settled() {
    await eventually('the lake equals raw/', async () => {
      const [failed] = await this.runs('FAILED');
      if (failed) throw new Error(`A run failed: ${(await this.describe(failed.executionArn)).cause}`);
      const [raw, manifest] = [await listRaw(this.storage), await this.manifest()];
      return (
        unseenFiles(raw, manifest).length === 0 &&
        manifest.files.length === raw.length &&
        (await this.runs('RUNNING')).length === 0
      );
    });
  }

  /** A publication is dozens of queries on Trino. Tests that look at none go without, between runs. */
  async stopPublishing() {
    const stateMachineArn = this.outputs.StateMachineArn;
    const { definition } = await sfn.send(new DescribeStateMachineCommand({ stateMachineArn }));
    const steps = JSON.parse(definition);
    steps.States.Publish = { Type: 'Pass', Next: steps.States.Publish.Next };
    await sfn.send(new UpdateStateMachineCommand({ stateMachineArn, definition: JSON.stringify(steps) }));
  }

  async switchRule(id: 'OnChange' | 'OnSchedule', isOn: boolean) {
    const { Rules } = await events.send(new ListRulesCommand({ NamePrefix: `${this.name}-Lake` }));
    const { Name } = Rules.find((rule) => rule.Name.includes(id));
    await events.send(isOn ? new EnableRuleCommand({ Name }) : new DisableRuleCommand({ Name }));
  }
}
