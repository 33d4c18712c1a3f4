import { ArnFormat, Duration, RemovalPolicy, Size, Stack, Validations } from 'aws-cdk-lib';
import { PolicyStatement, Role, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import { Architecture, type Code, Function as LambdaFunction, Runtime } from 'aws-cdk-lib/aws-lambda';
import { LogGroup, RetentionDays } from 'aws-cdk-lib/aws-logs';
import { Construct } from 'constructs';
import type { Setting } from '../lambdas/contract.js';
import type * as handlers from '../lambdas/index.js';
import { DOWNLOAD_RECORDS, DOWNLOADS } from '../src/aws/raw-shelf.js';
import { ZONES_TABLE } from '../src/datasets/utc-times.js';
import { GLUE_REVISION_KEY, MANIFEST_KEY } from '../src/store/catalog.js';
import type { LakeAnalytics } from './analytics.js';
import { lambdaCode } from './lambda-code.js';
import type { Settings } from './settings.js';
import type { LakeStorage } from './storage.js';

type HandlerName = keyof typeof handlers;

interface Sizing {
  memorySize: number;
  timeout: Duration;
  ephemeralStorageSize?: Size;
}

/** The most memory that a new account is sure to be allowed, which also buys the most CPU. */
const HEAVY: Sizing = {
  memorySize: 3008,
  timeout: Duration.minutes(15),
  ephemeralStorageSize: Size.gibibytes(10),
};
/** Mostly waits for others. */
const PATIENT: Sizing = {
  memorySize: 1536,
  timeout: Duration.minutes(15),
  ephemeralStorageSize: Size.gibibytes(2),
};
const LIGHT: Sizing = { memorySize: 512, timeout: Duration.minutes(2) };

export function stateMachineName({ name }: Pick<Settings, 'name'>): string {
  return `${name}-pipeline`;
}

/** The state machine and its executions. They are named, because it refers to the functions that refer to it. */
export function runArns(
  scope: Construct,
  settings: Pick<Settings, 'name'>,
): { machine: string; executions: string } {
  const arn = (resource: string, resourceName: string): string =>
    Stack.of(scope).formatArn({
      service: 'states',
      resource,
      resourceName,
      arnFormat: ArnFormat.COLON_RESOURCE_NAME,
    });
  return {
    machine: arn('stateMachine', stateMachineName(settings)),
    executions: arn('execution', `${stateMachineName(settings)}:*`),
  };
}

/** One function for each step, each with a role that allows that step alone. */
export class PipelineFunctions extends Construct {
  readonly plan: LambdaFunction;
  readonly convert: LambdaFunction;
  readonly commit: LambdaFunction;
  readonly publish: LambdaFunction;
  readonly finish: LambdaFunction;
  readonly crawl?: LambdaFunction;
  readonly setup: LambdaFunction;
  readonly download?: LambdaFunction;
  readonly logGroup: LogGroup;
  private readonly code: Code = lambdaCode();
  private readonly environment: Record<Setting, string>;

  constructor(
    scope: Construct,
    id: string,
    storage: LakeStorage,
    analytics: LakeAnalytics,
    settings: Settings,
  ) {
    super(scope, id);
    const { machine, executions } = runArns(this, settings);
    this.logGroup = new LogGroup(this, 'Logs', {
      retention: RetentionDays.THREE_MONTHS,
      removalPolicy: RemovalPolicy.DESTROY,
    });
    this.environment = {
      LAKE_NAME: settings.name,
      LAKE_BUCKET: storage.lake.bucketName,
      DATABASE: analytics.database,
      STATE_MACHINE_ARN: machine,
      PIPELINE_WORKGROUP: analytics.pipelineWorkGroup,
      CRAWLERS: JSON.stringify(analytics.crawlers),
      MIRROR: settings.mirror ?? '',
    };
    Validations.of(this).acknowledge({
      id: 'AwsSolutions-L1',
      reason: 'Node 24 is the release that the handlers are tested on, and is supported until April 2028.',
    });
    const seeRuns = new PolicyStatement({ actions: ['states:DescribeExecution'], resources: [executions] });
    const startRuns = new PolicyStatement({ actions: ['states:StartExecution'], resources: [machine] });
    const lakeAccess = (write: string[], ...read: string[]): PolicyStatement[] =>
      storage.access({ read: [MANIFEST_KEY, ...read], write });
    const converted = ['converted/', 'rejected/', 'pending/'];
    const crawlers = Object.keys(analytics.crawlers).map((name) => analytics.arnOf('glue', 'crawler', name));

    this.plan = this.add('plan', LIGHT, [...lakeAccess(['locks/']), seeRuns]);
    this.convert = this.add('convert', HEAVY, lakeAccess(converted, 'raw/', `curated/${ZONES_TABLE}/`));
    this.commit = this.add('commit', HEAVY, [
      ...lakeAccess([...converted, 'curated/', 'locks/', MANIFEST_KEY, GLUE_REVISION_KEY]),
      analytics.writeCatalog(),
      seeRuns,
    ]);
    this.publish = this.add('publish', PATIENT, [
      ...lakeAccess(['reports/']),
      ...analytics.runQueries(analytics.pipelineWorkGroup),
    ]);
    this.finish = this.add('finish', LIGHT, [...lakeAccess(['locks/']), startRuns]);
    if (crawlers.length > 0)
      this.crawl = this.add('crawl', LIGHT, [
        ...lakeAccess([]),
        new PolicyStatement({ actions: ['glue:GetCrawler', 'glue:StartCrawler'], resources: crawlers }),
      ]);
    this.setup = this.add('setup', LIGHT, [...lakeAccess([]), analytics.writeCatalog(), startRuns]);
    if (settings.download.length > 0)
      this.download = this.add('download', PATIENT, lakeAccess([DOWNLOADS, DOWNLOAD_RECORDS]));
  }

  private add(name: HandlerName, sizing: Sizing, statements: PolicyStatement[]): LambdaFunction {
    const role = new Role(this, `${name}Role`, { assumedBy: new ServicePrincipal('lambda.amazonaws.com') });
    this.logGroup.grantWrite(role);
    for (const statement of statements) role.addToPolicy(statement);
    return new LambdaFunction(this, name, {
      ...sizing,
      description: `airlake: ${name}`,
      runtime: Runtime.NODEJS_24_X,
      architecture: Architecture.X86_64,
      code: this.code,
      handler: `index.${name}`,
      // DuckDB looks for a home folder, and Lambda has none.
      environment: { ...this.environment, HOME: '/tmp' },
      role,
      logGroup: this.logGroup,
    });
  }
}
