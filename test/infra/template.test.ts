import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { predecessors } from '../../infra/chains.js';
import { assembleLambda } from '../../infra/lambda-code.js';
import { completeSettings } from '../../infra/settings.js';
import { limitsWithin } from '../../src/aws/scheduled-download.js';
import { allReports } from '../../src/reports/library.js';
import { PACKAGE_ROOT } from '../../src/shared/package-root.js';
import { execute } from '../support/cli.js';
import { filesUnder, newFolder } from '../support/files.js';

/** Runs the app as `cdk synth` does, with each of the settings. cdk-nag and CDK's own validator are part of it, and fail it. */
async function synth(...allSettings: object[]) {
  const { context } = JSON.parse(readFileSync(join(PACKAGE_ROOT, 'cdk.json'), 'utf8'));
  const jobs = allSettings.map((settings) => [newFolder(), { ...context, ...settings }]);
  const { status, err } = await execute(
    process.execPath,
    [join(__dirname, 'synth-each.cjs'), JSON.stringify(jobs)],
    { env: { ...process.env, AWS_EC2_METADATA_DISABLED: 'true' } },
  );
  return jobs.map(([out]) => ({ out, status, err, ...templateIn(out) }));
}

function templateIn(out: string) {
  const names = readdirSync(out).filter((name) => name.endsWith('.template.json'));
  const template = names.length === 1 ? JSON.parse(readFileSync(join(out, names[0]), 'utf8')) : undefined;
  const all = (type) =>
    Object.entries(template.Resources)
      .filter(([, { Type }]) => Type === `AWS::${type}`)
      .map(([id, resource]) => ({ id, ...resource, ...resource.Properties }));
  return { template, all };
}

let plain: Awaited<ReturnType<typeof synth>>[0];
let other: typeof plain;
let uncrawled: typeof plain;
beforeAll(async () => {
  // The validator starts again for a type of resource that it has not met, so the fullest stack is first.
  [other, plain, uncrawled] = await synth(
    {
      name: 'team-b',
      email: 'ops@example.org',
      keepData: 'false',
      scanCapGb: '0.5',
      download: 'on-time,t100',
      schedule: 'cron(0 5 * * ? *)',
    },
    {},
    { crawlers: 'false' },
  );
});

/** Each action of a role or managed policy with each resource, as text. */
function grantsOf(idPart: string, { all } = plain) {
  const [policy] = [...all('IAM::Policy'), ...all('IAM::ManagedPolicy')].filter(({ id }) =>
    id.includes(idPart),
  );
  const textOf = (resource) =>
    resource['Fn::Join']?.[1].map(textOf).join('') ??
    resource['Fn::GetAtt']?.[0].replace(/^LakeStorage|[0-9A-F]{8}$/g, '') ??
    (resource.Ref ? '' : resource);
  return policy.PolicyDocument.Statement.flatMap(({ Action, Resource }) =>
    [Action]
      .flat()
      .flatMap((action) =>
        [Resource]
          .flat()
          .map((resource) => `${action} ${textOf(resource).replace(/^arn:.*?:.*?:.*?:.*?:/, '')}`),
      ),
  );
}
const writesOf = (grants) =>
  grants.filter(
    (grant) =>
      /:(Put|Delete|Create|Update|Batch(Create|Update|Delete))/.test(grant) && !grant.startsWith('logs:'),
  );

test('it is one stack, and cdk-nag has no finding', () => {
  for (const { status, err, template } of [plain, other, uncrawled])
    expect([status, err, template !== undefined]).toEqual([0, '', true]);
});

test('buckets are private, encrypted and TLS-only; raw/ keeps its versions and query results expire', () => {
  const [lake, results] = plain.all('S3::Bucket');
  for (const bucket of [lake, results]) {
    expect(Object.values(bucket.PublicAccessBlockConfiguration)).toEqual([true, true, true, true]);
    expect(JSON.stringify(bucket.BucketEncryption)).toContain('AES256');
    const { PolicyDocument } = plain.all('S3::BucketPolicy').find(({ Bucket }) => Bucket.Ref === bucket.id);
    expect(PolicyDocument.Statement).toMatchObject([
      { Effect: 'Deny', Condition: { Bool: { 'aws:SecureTransport': 'false' } } },
    ]);
  }
  expect(lake.VersioningConfiguration).toEqual({ Status: 'Enabled' });
  const expiring = lake.LifecycleConfiguration.Rules.filter(
    (rule) => rule.NoncurrentVersionExpiration || rule.ExpirationInDays,
  );
  expect(expiring.filter(({ Prefix = '' }) => 'raw/'.startsWith(Prefix))).toEqual([]);
  expect(results.LifecycleConfiguration.Rules).toMatchObject([{ ExpirationInDays: 7 }]);
});

test('data survives the stack unless the user opts out', () => {
  expect([plain, other].map(({ all }) => all('S3::Bucket')[0].DeletionPolicy)).toEqual([
    'RetainExceptOnCreate',
    'Delete',
  ]);
});

test('functions fit a new account', () => {
  const functions = other.all('Lambda::Function').filter(({ Description }) => /^airlake/.test(Description));
  expect(functions).toHaveLength(8);
  for (const { Runtime, MemorySize, Timeout, ReservedConcurrentExecutions } of functions) {
    expect([Runtime, MemorySize <= 3008, Timeout <= 900, ReservedConcurrentExecutions]).toEqual([
      'nodejs24.x',
      true,
      true,
      undefined,
    ]);
  }
  expect(plain.all('Lambda::Function').filter(({ Handler }) => Handler === 'index.download')).toEqual([]);
});

test("the Lambda package has DuckDB for Linux and is within Lambda's size; without the binding synth fails", () => {
  const files = filesUnder(plain.out);
  const [asset] = files
    .find((name) => name.endsWith(join('node-bindings-linux-x64', 'libduckdb.so')))
    .split(/[\\/]/);
  const bytes = files
    .filter((name) => name.startsWith(asset))
    .reduce((sum, name) => sum + statSync(join(plain.out, name)).size, 0);
  expect(files).toContainEqual(expect.stringMatching(/unpack.[\w-]+-worker\.js$/));
  expect(bytes).toBeLessThan(250e6);
  expect(() => assembleLambda(newFolder(), newFolder())).toThrow('no duckdb.node or libduckdb.so');
});

test('workgroups enforce engine 3, their result location and the scan cap', () => {
  for (const [{ all }, cap] of [
    [plain, 10e9],
    [other, 5e8],
  ]) {
    const configuration = {
      EnforceWorkGroupConfiguration: true,
      BytesScannedCutoffPerQuery: cap,
      EngineVersion: { SelectedEngineVersion: 'Athena engine version 3' },
    };
    expect(all('Athena::WorkGroup')).toMatchObject(
      Array(2).fill({ RecursiveDeleteOption: true, WorkGroupConfiguration: configuration }),
    );
  }
});

test('each report is a described saved query that waits for its workgroup', () => {
  const saved = plain.all('Athena::NamedQuery');
  expect(saved).toHaveLength(allReports().length);
  for (const query of saved) {
    expect(query).toMatchObject({
      Description: expect.stringMatching(/^.{20,1024}$/),
      WorkGroup: { Ref: expect.stringContaining('People') },
      QueryString: expect.stringMatching(/^(-- .*\n)+with params as/),
    });
    // The console would ask for a parameter.
    expect(query.QueryString).not.toContain('?');
  }
});

test('saved queries are made in at most five chains', () => {
  const saved = plain.all('Athena::NamedQuery');
  const waits = saved.map(({ DependsOn = [] }) =>
    DependsOn.filter((id) => saved.some((query) => query.id === id)),
  );
  expect(waits.filter(({ length }) => length === 0).length).toBeLessThanOrEqual(5);
  // If no two wait for the same one, each that ends lets only one start.
  expect(new Set(waits.flat()).size).toBe(waits.flat().length);
});

test('a new report changes what at most one other waits for', () => {
  const names = allReports().map(({ name }) => name);
  const before = predecessors(names, 5);
  const [, ...after] = predecessors(['a-new-report', ...names], 5);
  expect(after.filter((name, index) => name !== before[index])).toEqual(['a-new-report']);
});

test('a scheduled download gives the server ten minutes, and ends before its Lambda does', () => {
  const { Timeout } = other.all('Lambda::Function').find(({ Handler }) => Handler === 'index.download');
  const { timeoutMs, lastStart } = limitsWithin(Timeout * 1000);
  expect(timeoutMs).toBe(600_000);
  expect(lastStart).toBeGreaterThan(Date.now());
  expect(lastStart + timeoutMs).toBeLessThan(Date.now() + Timeout * 1000);
});

test('what holds data, or would be lost if replaced, keeps its logical id', () => {
  for (const { all } of [plain, uncrawled]) {
    const types = ['S3::Bucket', 'Glue::Database', 'Athena::WorkGroup', 'IAM::ManagedPolicy'];
    expect(types.flatMap(all).map(({ id }) => id)).toEqual([
      'LakeStorageLake231AF9DE',
      'LakeStorageQueryResultsC673EE96',
      'LakeAnalyticsDatabaseF90CBBC3',
      'LakeAnalyticsResultsDatabase076B33E2',
      'LakeAnalyticsPipeline9DA88064',
      'LakeAnalyticsPeople25C9B947',
      'LakeAnalystE7F838F5',
      'LakeLoaderFEBF45A6',
    ]);
  }
});

test('with crawlers=false nothing makes, starts or watches a crawler', () => {
  expect(plain.all('Glue::Crawler')).toHaveLength(2);
  expect(JSON.stringify(uncrawled.template)).not.toMatch(/Crawler|index\.crawl/);
});

test("a failed crawl is sent to the alarms' topic with Glue's message", () => {
  const [rule] = plain
    .all('Events::Rule')
    .filter(({ EventPattern }) => EventPattern?.source[0] === 'aws.glue');
  expect(rule.EventPattern.detail).toEqual({
    crawlerName: plain.all('Glue::Crawler').map(({ Name }) => Name),
    state: ['Failed'],
  });
  expect(rule.Targets[0].Arn).toEqual({ Ref: plain.all('SNS::Topic')[0].id });
  expect(rule.Targets[0].InputPath).toBe('$.detail');
  expect(JSON.stringify(plain.all('SNS::TopicPolicy'))).toContain('events.amazonaws.com');
});

test("analysts have Athena's documented policy for running queries, but cannot change or delete a saved query", () => {
  const documented =
    `ListEngineVersions ListWorkGroups ListDataCatalogs ListDatabases GetDatabase ListTableMetadata
    GetTableMetadata GetWorkGroup BatchGetQueryExecution GetQueryExecution ListQueryExecutions StartQueryExecution
    StopQueryExecution GetQueryResults GetQueryResultsStream CreateNamedQuery GetNamedQuery BatchGetNamedQuery
    ListNamedQueries DeleteNamedQuery CreatePreparedStatement GetPreparedStatement ListPreparedStatements
    UpdatePreparedStatement DeletePreparedStatement`.split(/\s+/);
  const isLacking = (action) => !grantsOf('Analyst').some((grant) => grant.startsWith(`athena:${action} `));
  expect([...documented, 'UpdateNamedQuery'].filter(isLacking)).toEqual([
    'DeleteNamedQuery',
    'UpdateNamedQuery',
  ]);
});

test('crawlers see only results and rejects, in a database of their own, after their role has its policy', () => {
  expect(plain.all('Glue::Table')).toEqual([]);
  for (const crawler of plain.all('Glue::Crawler')) {
    for (const target of crawler.Targets.S3Targets)
      expect(JSON.stringify(target)).toMatch(/\/(reports\/tables\/\w+|rejected)\/"/);
    expect([crawler.DatabaseName.Ref, crawler.Schedule]).toEqual([
      expect.stringContaining('ResultsDatabase'),
      undefined,
    ]);
    expect(crawler.DependsOn).toContainEqual(expect.stringContaining('CrawlerRoleDefaultPolicy'));
  }
  expect(
    writesOf(grantsOf('CrawlerRole')).filter(
      (grant) => !/ (catalog|(database|table)\/airlake_results.*)$/.test(grant),
    ),
  ).toEqual([]);
});

test.each([
  ['publishRole', 'airlake-pipeline', ['Lake/reports/*', 'QueryResults/airlake-pipeline/*']],
  ['Analyst', 'airlake', ['QueryResults/airlake/*', 'workgroup/airlake']],
])('%s has what Athena uses for its caller, and cannot change the lake', (id, workGroup, writable) => {
  const grants = grantsOf(id);
  expect(grants).toEqual(
    expect.arrayContaining([
      `athena:StartQueryExecution workgroup/${workGroup}`,
      ...[
        'glue:GetDatabase catalog',
        'glue:GetTable table/airlake/*',
        'glue:GetPartitions table/airlake/*',
        'glue:BatchGetPartition database/airlake',
      ],
      ...[
        's3:GetObject Lake/curated/*',
        's3:ListBucket Lake',
        's3:GetBucketLocation Lake',
        's3:GetBucketLocation QueryResults',
      ],
      ...['PutObject', 'GetObject', 'AbortMultipartUpload'].map(
        (action) => `s3:${action} QueryResults/${workGroup}/*`,
      ),
    ]),
  );
  expect([...new Set(writesOf(grants).map((grant) => grant.split(' ')[1]))].sort()).toEqual(writable);
});

test('no step but the opt-in download writes raw/, and no action is a wildcard', () => {
  const grants = other.all('IAM::Policy').flatMap(({ id }) => grantsOf(id, other));
  expect([
    ...new Set(
      writesOf(grants)
        .filter((grant) => /Lake\/(raw|\*)/.test(grant))
        .map((grant) => grant.split(' ')[1]),
    ),
  ]).toEqual(['Lake/raw/downloads/*']);
  expect(grants.filter((grant) => /\* | \*$/.test(grant))).toEqual([]);
});

test('every step retries throttling and failure with back-off, and events that cannot be delivered are kept', () => {
  const definition = JSON.parse(
    other
      .all('StepFunctions::StateMachine')[0]
      .DefinitionString['Fn::Join'][1].filter((part) => typeof part === 'string')
      .join(''),
  );
  const each = definition.States['Each new file'];
  const tasks = Object.values({ ...definition.States, ...each.ItemProcessor.States }).filter(
    ({ Type }) => Type === 'Task',
  );
  expect(tasks).toHaveLength(8);
  for (const { Retry } of tasks)
    expect(Retry).toMatchObject([
      { ErrorEquals: ['Lambda.TooManyRequestsException'] },
      { ErrorEquals: ['ReportFailed', 'DownloadFailed', 'CrawlFailed'], MaxAttempts: 0 },
      { ErrorEquals: ['States.ALL'], BackoffRate: 4 },
    ]);
  expect(each.MaxConcurrency).toBe(4);
  expect(
    other
      .all('Events::Rule')
      .filter(({ id }) => !id.includes('Crawl'))
      .map(({ Targets }) => 'DeadLetterConfig' in Targets[0]),
  ).toEqual([true, true]);
});

test('alarms reach the email address, if there is one', () => {
  expect(plain.all('SNS::Subscription')).toEqual([]);
  expect(other.all('SNS::Subscription')).toMatchObject([{ Protocol: 'email', Endpoint: 'ops@example.org' }]);
  expect(other.all('CloudWatch::Alarm').map(({ AlarmActions }) => AlarmActions.length)).toEqual([1, 1, 1, 1]);
  expect(JSON.stringify(other.all('SNS::TopicPolicy'))).toContain('cloudwatch.amazonaws.com');
});

test('two lakes share no name', () => {
  const namesIn = ({ template }) =>
    Object.values(template.Resources)
      .filter(({ Type }) => Type !== 'AWS::Athena::NamedQuery')
      .flatMap(({ Properties: p = {} }) =>
        [
          p.Name,
          p.AlarmName,
          p.StateMachineName,
          p.BucketName,
          p.RoleName,
          p.FunctionName,
          p.DatabaseInput?.Name,
        ].filter((name) => typeof name === 'string'),
      );
  expect(namesIn(plain).length).toBeGreaterThan(8);
  expect(namesIn(plain).filter((name) => namesIn(other).includes(name))).toEqual([]);
});

test.each([
  { name: 'My Lake' },
  { name: 'a-pipeline' },
  { schedule: 'daily' },
  { schedule: 'rate(1 days)' },
  { schedule: 'cron(0 5 * * * *)' },
  { email: 'ops' },
  { scanCapGb: 0 },
  { keepData: 'no' },
  { download: ['t-100'] },
  { crawlers: 'no' },
  { mirror: 'ftp://example.org' },
])('the setting %j is refused', (given) =>
  expect(() => completeSettings(given)).toThrow(`The setting ${Object.keys(given)[0]} must be`),
);

test('a wrong setting stops the app with one line', async () => {
  expect((await synth({ keepData: 'nope' }))[0]).toMatchObject({
    status: 1,
    err: 'airlake: The setting keepData must be true or false; it is "nope".\n',
  });
});
