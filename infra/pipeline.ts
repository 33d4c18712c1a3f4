import { Duration, Validations } from 'aws-cdk-lib';
import { Rule, RuleTargetInput, Schedule } from 'aws-cdk-lib/aws-events';
import { SfnStateMachine } from 'aws-cdk-lib/aws-events-targets';
import { Queue, QueueEncryption } from 'aws-cdk-lib/aws-sqs';
import { DefinitionBody, StateMachine } from 'aws-cdk-lib/aws-stepfunctions';
import { Trigger } from 'aws-cdk-lib/triggers';
import { Construct } from 'constructs';
import { RUN_TIMEOUT_HOURS } from '../lambdas/contract.js';
import { RAW } from '../src/store/raw-keys.js';
import { addAlarms } from './alarms.js';
import type { LakeAnalytics } from './analytics.js';
import { PipelineFunctions, stateMachineName } from './functions.js';
import type { Settings } from './settings.js';
import type { LakeStorage } from './storage.js';
import { workflow } from './workflow.js';

export class LakePipeline extends Construct {
  readonly stateMachine: StateMachine;
  readonly functions: PipelineFunctions;

  constructor(
    scope: Construct,
    id: string,
    storage: LakeStorage,
    analytics: LakeAnalytics,
    settings: Settings,
  ) {
    super(scope, id);
    this.functions = new PipelineFunctions(this, 'Functions', storage, analytics, settings);
    this.stateMachine = new StateMachine(this, 'StateMachine', {
      stateMachineName: stateMachineName(settings),
      definitionBody: DefinitionBody.fromChainable(
        workflow(this, this.functions, analytics.savedQueryIds, settings.download),
      ),
      timeout: Duration.hours(RUN_TIMEOUT_HOURS),
    });
    this.stateMachine.node.addDependency(analytics);
    Validations.of(this.stateMachine).acknowledge(
      {
        id: 'AwsSolutions-SF1',
        reason:
          'A standard workflow keeps its history for 90 days, and log delivery needs rights on all resources.',
      },
      { id: 'AwsSolutions-SF2', reason: 'The steps run in a line, and the history shows the time of each.' },
    );

    const deadLetterQueue = new Queue(this, 'DeadLetters', {
      encryption: QueueEncryption.SQS_MANAGED,
      enforceSSL: true,
      retentionPeriod: Duration.days(14),
    });
    Validations.of(deadLetterQueue).acknowledge({
      id: 'AwsSolutions-SQS3',
      reason: "It is itself the rules' dead-letter queue.",
    });
    // An event is only a wake-up, so none of it is passed on.
    const start = (scheduled: boolean): SfnStateMachine[] => [
      new SfnStateMachine(this.stateMachine, {
        input: RuleTargetInput.fromObject({ scheduled }),
        deadLetterQueue,
        maxEventAge: Duration.hours(1),
      }),
    ];
    new Rule(this, 'OnChange', {
      description: 'airlake: a file in raw/ was written or deleted',
      eventPattern: {
        source: ['aws.s3'],
        detailType: ['Object Created', 'Object Deleted'],
        detail: { bucket: { name: [storage.lake.bucketName] }, object: { key: [{ prefix: RAW }] } },
      },
      targets: start(false),
    });
    new Rule(this, 'OnSchedule', {
      description: 'airlake: catch up, clean up and crawl',
      schedule: Schedule.expression(settings.schedule),
      targets: start(true),
    });

    new Trigger(this, 'Setup', {
      handler: this.functions.setup,
      executeAfter: [analytics, this.stateMachine],
    });
    addAlarms(this, this.stateMachine, deadLetterQueue, Object.keys(analytics.crawlers), settings);
  }
}
