import { CfnOutput, Stack, type StackProps, Validations } from 'aws-cdk-lib';
import { Construct } from 'constructs';
import type { StackOutputs } from '../src/aws/stack-outputs.js';
import { RAW } from '../src/store/raw-keys.js';
import { LakeAnalytics } from './analytics.js';
import { LakePipeline } from './pipeline.js';
import { completeSettings, type Settings } from './settings.js';
import { LakeStorage } from './storage.js';
import { type UserPolicies, userPolicies } from './user-policies.js';

/** A whole lake. Put one in a stack, and `airlake --stack` finds it by that stack's name. */
export class Airlake extends Construct {
  readonly storage: LakeStorage;
  readonly analytics: LakeAnalytics;
  readonly pipeline: LakePipeline;
  readonly policies: UserPolicies;

  constructor(scope: Construct, id: string, given: Partial<Settings> = {}) {
    super(scope, id);
    const settings = completeSettings(given);
    this.storage = new LakeStorage(this, 'Storage', settings);
    this.analytics = new LakeAnalytics(this, 'Analytics', this.storage, settings);
    this.pipeline = new LakePipeline(this, 'Pipeline', this.storage, this.analytics, settings);
    this.policies = userPolicies(this, this.storage, this.analytics, settings);
    this.addOutputs();
    Validations.of(this).acknowledge({
      id: 'AwsSolutions-IAM5',
      reason:
        "Wildcards stand for the objects in one folder, the tables in one database, one state machine's executions " +
        "or one function's versions. Only Athena's three list calls, which take no resource, are on all.",
    });
  }

  private addOutputs(): void {
    const { region, stackName } = Stack.of(this);
    const { database, peopleWorkGroup } = this.analytics;
    const forCli: Record<keyof StackOutputs, [string, string]> = {
      LakeBucket: [this.storage.lake.bucketName, 'The lake'],
      Database: [database, 'Its tables in Glue'],
      WorkGroup: [peopleWorkGroup, 'The Athena workgroup for people'],
      StateMachineArn: [this.pipeline.stateMachine.stateMachineArn, 'The pipeline'],
    };
    const savedQueries = `https://${region}.console.aws.amazon.com/athena/home?region=${region}#/query-editor/saved-queries`;
    const outputs: Record<string, [string, string]> = {
      Step1Upload: [this.storage.lake.s3UrlForObject(RAW), 'Put OpenFlights and BTS files here'],
      Step2SavedQueries: [savedQueries, `Open this and pick the workgroup ${peopleWorkGroup}`],
      Step3Results: [
        `npx airlake run --stack ${stackName} --out out`,
        'Fetches the result files and the site',
      ],
      AnalystPolicy: [this.policies.analyst.managedPolicyArn, 'Attach to people who query'],
      LoaderPolicy: [this.policies.loader.managedPolicyArn, 'Attach to people who add files'],
      LogGroup: [this.pipeline.functions.logGroup.logGroupName, 'The logs of every step'],
      ...forCli,
    };
    for (const [name, [value, description]] of Object.entries(outputs)) {
      new CfnOutput(this, `${name}Output`, { value, description }).overrideLogicalId(name);
    }
  }
}

/** Storage, analytics and pipeline are one stack, because plain `cdk deploy` deploys only a single one. */
export class AirlakeStack extends Stack {
  readonly lake: Airlake;

  constructor(scope: Construct, id: string, settings: Partial<Settings> = {}, props: StackProps = {}) {
    super(scope, id, { description: 'airlake: a serverless data lake for public aviation data', ...props });
    this.lake = new Airlake(this, 'Lake', settings);
  }
}
